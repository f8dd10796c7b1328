#!/usr/bin/env bash
# Fails unless every library that the given one needs is installed. Without this, a provider built for another CUDA
# version would be found out only on a GPU instance.
set -euo pipefail

needs=$(LD_LIBRARY_PATH="$(dirname "$1"):${LD_LIBRARY_PATH:-}" ldd "$1" 2>&1) || {
  echo "$needs" >&2
  exit 1
}

# libcuda is the driver, which the host mounts when the container starts.
if missing=$(grep 'not found' <<<"$needs" | grep -v '^\s*libcuda\.so'); then
  printf '%s needs libraries that this image lacks:\n%s\n' "$1" "$missing" >&2
  exit 1
fi
