#!/usr/bin/env bash
# Starts one separation worker, and succeeds once it is healthy. trial.tf sets the variables.
set -euo pipefail

ecs() { aws ecs "$@" --cluster "$CLUSTER" --output text; }
fail() {
  printf '%s\nNo service has changed. See: aws logs tail %s\n' "$1" "$LOG_GROUP" >&2
  exit 1
}

task=$(ecs run-task --task-definition "$TASK_DEFINITION" --query 'tasks[0].taskArn' \
  --capacity-provider-strategy "capacityProvider=$CAPACITY_PROVIDER,weight=1" \
  --network-configuration "awsvpcConfiguration={subnets=[$SUBNETS],securityGroups=[$SECURITY_GROUP]}")
[[ $task != None ]] || fail 'ECS did not start the trial worker.'
# It is a real worker, and hands back any job that it has taken.
trap 'ecs stop-task --task "$task" --reason "The trial is over" >/dev/null' EXIT

for ((poll = 0; poll < ${POLLS:-120}; poll++)); do
  sleep "${POLL_SECONDS:-15}"
  state=$(ecs describe-tasks --tasks "$task" --query 'tasks[0].[lastStatus,healthStatus,stoppedReason]') || continue
  read -r status health reason <<<"$state"
  [[ $status != STOPPED ]] || fail "The trial worker stopped: $reason"
  [[ $health != UNHEALTHY ]] || fail 'The trial worker failed its health check.'
  [[ $status != RUNNING || $health != HEALTHY ]] || exit 0
done
fail "The trial worker is still ${status:-unknown}. If no GPU is to be had, apply with -var try_gpu_worker=false."
