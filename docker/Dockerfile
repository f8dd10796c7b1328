# syntax=docker/dockerfile:1
# Three targets: api, worker and worker-cuda. From the repository's root:
#   docker build -f docker/Dockerfile --target api .

FROM node:24-bookworm-slim AS node

FROM node AS build
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
RUN npm ci
COPY . .
RUN npm run build

FROM build AS api-files
RUN node docker/select-files.ts api /app

FROM build AS worker-files
# The HTDemucs weights are for personal and research use only, so they go in only when asked for.
ARG RESEARCH_WEIGHTS=no
RUN node docker/select-files.ts worker /app --research-weights="$RESEARCH_WEIGHTS"

FROM build AS worker-cuda-files
ARG RESEARCH_WEIGHTS=no
# The package holds only the CPU provider. Its install script fetches the CUDA one; "cuda12" is merely its name there.
RUN ONNXRUNTIME_NODE_INSTALL=cuda12 node node_modules/onnxruntime-node/script/install.js \
  && node docker/select-files.ts worker-cuda /app --research-weights="$RESEARCH_WEIGHTS"

FROM node AS runtime
ADD --chmod=644 https://truststore.pki.rds.amazonaws.com/global/global-bundle.pem /app/rds-ca.pem
# Fargate gives a volume the owner and content of the image's folder, if the image declares it as one.
RUN install -d -m 755 /app && install -d -o 1000 -g 1000 /var/lib/stemhouse /var/lib/stemhouse/tmp
VOLUME /var/lib/stemhouse
ENV NODE_ENV=production HOME=/var/lib/stemhouse TMPDIR=/var/lib/stemhouse/tmp
WORKDIR /app

FROM runtime AS api
COPY --from=api-files /app /app
ENV HOST=0.0.0.0
USER 1000:1000
EXPOSE 4400
HEALTHCHECK --start-period=30s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT||4400}/health`).then((answer) => process.exit(answer.ok ? 0 : 1))"]
CMD ["node", "dist/apps/api/src/main.js"]

FROM runtime AS worker
RUN export TMPDIR=/tmp && apt-get update \
  && apt-get install -y --no-install-recommends ffmpeg \
  && rm -rf /var/lib/apt/lists/*
COPY --from=worker-files /app /app
ENV ORT_DISABLE_TELEMETRY=1 \
  WORKER_SCRATCH_DIR=/var/lib/stemhouse/scratch \
  STEMHOUSE_CACHE_DIR=/var/lib/stemhouse/cache \
  STEMHOUSE_MODEL_DIR=/var/lib/stemhouse/models
USER 1000:1000
ENV WORKER_HEALTH_PORT=4401
HEALTHCHECK --start-period=300s --timeout=10s CMD ["node", "dist/apps/worker/src/health-check.js"]
CMD ["node", "dist/apps/worker/src/main.js"]

# By digest: a tag can move, and another build of cuDNN can fail where this one runs.
FROM nvidia/cuda:13.2.1-cudnn-runtime-ubuntu24.04@sha256:1c0c68dbf3258d32b446a02cb4be05c8478b65d320d7856ad33c4bbdf898ca86 AS worker-cuda
RUN apt-get update \
  && apt-get install -y --no-install-recommends ffmpeg \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o 1000 -g 1000 /var/lib/stemhouse /var/lib/stemhouse/tmp
VOLUME /var/lib/stemhouse
COPY --from=node /usr/local/bin/node /usr/local/bin/node
COPY --from=worker-cuda-files /app /app
ADD --chmod=644 https://truststore.pki.rds.amazonaws.com/global/global-bundle.pem /app/rds-ca.pem
RUN --mount=source=docker/check-libraries.sh,target=/check-libraries.sh \
  bash /check-libraries.sh /app/node_modules/onnxruntime-node/bin/napi-v6/linux/x64/libonnxruntime_providers_cuda.so
# The base image demands a driver as new as itself, although any driver for CUDA 13 runs it.
ENV NVIDIA_REQUIRE_CUDA=cuda>=13.0
ENV NODE_ENV=production HOME=/var/lib/stemhouse TMPDIR=/var/lib/stemhouse/tmp \
  ORT_DISABLE_TELEMETRY=1 \
  STEMHOUSE_PROVIDER=cuda \
  WORKER_SCRATCH_DIR=/var/lib/stemhouse/scratch \
  STEMHOUSE_CACHE_DIR=/var/lib/stemhouse/cache \
  STEMHOUSE_MODEL_DIR=/var/lib/stemhouse/models
WORKDIR /app
USER 1000:1000
# The base image's own prints a banner into the JSON log.
ENTRYPOINT []
ENV WORKER_HEALTH_PORT=4401
HEALTHCHECK --start-period=300s --timeout=10s CMD ["node", "dist/apps/worker/src/health-check.js"]
CMD ["node", "dist/apps/worker/src/main.js"]
