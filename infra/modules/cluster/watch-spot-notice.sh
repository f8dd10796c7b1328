#!/usr/bin/env bash
# Runs on a GPU instance, and tells its worker to hand its job back once EC2 gives notice. Draining alone may not: a
# busy worker is protected from being stopped by ECS. gpu.tf passes the address of the instance's metadata service.
set -uo pipefail

metadata=$1

ask() { curl --silent --fail --max-time 2 --noproxy '*' "$@"; }

# The notice answers 404 until there is one.
has_notice() {
  local token
  token=$(ask -X PUT -H 'X-aws-ec2-metadata-token-ttl-seconds: 60' "$metadata/latest/api/token") &&
    ask -H "X-aws-ec2-metadata-token: $token" -o /dev/null "$metadata/latest/meta-data/spot/instance-action"
}

until has_notice; do sleep "${POLL_SECONDS:-5}"; done

for container in $(docker ps --quiet --filter label=com.amazonaws.ecs.container-name=main); do
  docker kill --signal TERM "$container"
done
