#!/usr/bin/env bash
# Runs the migration task and succeeds only if it does. migration.tf sets the variables.
set -euo pipefail

ecs() { aws ecs "$@" --cluster "$CLUSTER" --output text; }

# A role that was made seconds ago may not be usable yet. Migrating twice is harmless.
for attempt in 1 2 3; do
  ((attempt == 1)) || sleep "${RETRY_SECONDS:-20}"
  task=$(ecs run-task --task-definition "$TASK_DEFINITION" --launch-type FARGATE --query 'tasks[0].taskArn' \
    --network-configuration "awsvpcConfiguration={subnets=[$SUBNETS],securityGroups=[$SECURITY_GROUP]}") || continue
  [[ $task != None ]] || continue

  if ! ecs wait tasks-stopped --tasks "$task"; then
    echo "The migration has not ended. When $task has stopped, apply again." >&2
    exit 1
  fi
  code=$(ecs describe-tasks --tasks "$task" --query 'tasks[0].containers[0].exitCode')
  [[ $code != 0 ]] || exit 0
  if [[ $code != None ]]; then
    echo "The migration exited with $code. See: aws logs tail $LOG_GROUP" >&2
    exit 1
  fi
  ecs describe-tasks --tasks "$task" --query 'tasks[0].stoppedReason' >&2
done

echo 'The migration task could not be started.' >&2
exit 1
