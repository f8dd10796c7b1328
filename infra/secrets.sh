#!/usr/bin/env bash
# Changes the secrets of a deployment on AWS. No value reaches Terraform, a command line or the screen.
set -euo pipefail

usage() {
  cat >&2 <<'TEXT'
Usage: secrets.sh DEPLOYMENT COMMAND [NAME]
  set NAME      Reads a value for one of api_secrets from the terminal or stdin. Restart afterwards.
  rotate NAME   Replaces SESSION_SECRET or WEBHOOK_ENCRYPTION_SECRET, and still accepts the old one.
  retire NAME   Stops accepting the old one.
  restart       Restarts every service, so that it reads its secrets again.
TEXT
  exit 2
}
fail() {
  echo "$1" >&2
  exit 1
}

(($# >= 2)) || usage
deployment=$1 command=$2 name=${3:-}

get() { aws secretsmanager get-secret-value --secret-id "$deployment/$1" --query SecretString --output text; }
put() {
  printf %s "$2" |
    aws secretsmanager put-secret-value --secret-id "$deployment/$1" --secret-string file:///dev/stdin >/dev/null
}
restart() {
  for service; do
    aws ecs update-service --cluster "$deployment" --service "$service" --force-new-deployment >/dev/null
  done
  aws ecs wait services-stable --cluster "$deployment" --services api ||
    fail 'The API has not settled. Read its events, and restart it before you change another secret.'
}
is_key() { [[ $name == SESSION_SECRET || $name == WEBHOOK_ENCRYPTION_SECRET ]]; }

case $command in
  set)
    [[ $name ]] || usage
    ! is_key || fail "Overwriting $name would lock out all that it protects. Use rotate."
    [[ $name != PGPASSWORD ]] || fail 'Raise database_password_generation instead, so that the database agrees.'
    read -rsp "$name: " value || true
    value=${value%$'\r'}
    [[ $value ]] || fail 'No value was given.'
    put "$name" "$value"
    ;;
  rotate)
    is_key || usage
    current=$(get "$name")
    spare=$(get "$name.spare")
    next=${spare%%,*}
    [[ $next != "$current" ]] || fail "The last rotation of $name is not over. Retire the old one first."
    # In this order, a task that starts in between accepts both.
    put "$name.spare" "$next,$current"
    put "$name" "$next"
    restart api
    ;;
  retire)
    is_key || usage
    fresh=$(aws secretsmanager get-random-password --password-length 48 --exclude-punctuation \
      --query RandomPassword --output text)
    put "$name.spare" "$fresh"
    restart api
    ;;
  restart) restart api media separation-spot separation-on-demand ;;
  *) usage ;;
esac
