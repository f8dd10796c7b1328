# What needs a provider registry, a Docker engine, or more time than .ci/run has.
name: Delivery

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  CHECKPOINT_DISABLE: '1'
  ORT_DISABLE_TELEMETRY: '1'

jobs:
  terraform:
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    defaults:
      run:
        working-directory: infra/environments/example
    steps:
      - uses: actions/checkout@v4
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_version: 1.11.4
      - run: terraform init -backend=false -input=false
      - run: terraform validate

  image:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        target: [api, worker, worker-cuda]
    steps:
      - uses: actions/checkout@v4
      - run: docker build -f docker/Dockerfile --target ${{ matrix.target }} -t stemhouse .
      - name: The program loads on a read-only file system, and asks for its settings
        run: |
          docker run --rm --read-only --network none stemhouse >output 2>&1 || true
          cat output
          grep -q 'DATABASE_URL: is required' output
      - run: docker image ls stemhouse

  compose:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    defaults:
      run:
        working-directory: docker
    steps:
      - uses: actions/checkout@v4
      - run: sed -E "s/^(\w+)=$/\1=$(openssl rand -hex 32)/" .env.example >.env
      - name: The worker has its own secrets and the settings of .env, and none of the API's secrets
        run: |
          echo AWS_REGION=eu-west-1 >>.env
          docker compose config --format json | jq -e '.services.worker.environment
            | .AWS_REGION == "eu-west-1" and (.PGPASSWORD | length) == 64 and .SESSION_SECRET == ""'
          sed -i '$d' .env
      # Not the proxy, which would ask for certificates.
      - run: docker compose run --rm --no-deps proxy caddy validate --config /etc/caddy/Caddyfile
      - run: docker compose up --build --detach api
      - name: The API reaches Postgres, storage and the queues
        run: |
          for attempt in $(seq 30); do
            sleep 2
            docker compose exec -T api node -e "fetch('http://127.0.0.1:4400/ready').then((answer) => answer.text()).then(console.log)" | grep '"status":"ok"' && exit
          done
          docker compose logs
          exit 1

  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        script: ['check:images', 'check:restore', 'check:package']
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq --no-install-recommends ffmpeg
      - run: npm run ${{ matrix.script }}
