# The whole service on one machine, with CPU separation. See docs/deploy.md.
name: stemhouse

# The later file wins. A setting under `environment` would win over both, so none gets a value of ours there.
x-settings: &settings
  env_file: [defaults.env, .env]

# Workers open strangers' files, so they hold nothing that signs a session or reaches the money. Empty counts as unset.
x-without-api-secrets: &without-api-secrets
  SESSION_SECRET: ''
  SESSION_EXTRA_SECRETS: ''
  OIDC_CLIENT_SECRET: ''
  STRIPE_SECRET_KEY: ''
  STRIPE_WEBHOOK_SECRET: ''
  WEBHOOK_ENCRYPTION_SECRET: ''
  WEBHOOK_ENCRYPTION_EXTRA_SECRETS: ''

x-service: &service
  restart: unless-stopped
  logging:
    driver: local

x-program: &program
  <<: [*service, *settings]
  init: true
  read_only: true
  cap_drop: [ALL]
  stop_grace_period: 30s
  depends_on:
    migration: { condition: service_completed_successfully }
    storage: { condition: service_started }
    queues: { condition: service_started }

services:
  api:
    <<: *program
    build: { context: .., dockerfile: docker/Dockerfile, target: api }
    expose: [4400]
    # Only so that Compose stops at once if one is missing.
    environment:
      SESSION_SECRET: ${SESSION_SECRET:?}
      OIDC_ISSUER: ${OIDC_ISSUER:?}
      OIDC_CLIENT_ID: ${OIDC_CLIENT_ID:?}

  worker:
    <<: *program
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: worker
      args:
        RESEARCH_WEIGHTS: ${RESEARCH_WEIGHTS:-no}
    environment: *without-api-secrets
    volumes:
      - work:/var/lib/stemhouse
      - ./models:/var/lib/stemhouse/models:ro

  migration:
    <<: *settings
    build: { context: .., dockerfile: docker/Dockerfile, target: api }
    command: [node, dist/libs/platform/src/migrate-main.js]
    environment: *without-api-secrets
    healthcheck: { disable: true }
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    <<: *service
    image: postgres:18
    environment:
      POSTGRES_USER: stemhouse
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
    healthcheck:
      # Over TCP: while it first sets itself up, the image runs a server that only its socket reaches.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, stemhouse]
      interval: 2s
      retries: 60
    volumes:
      - database:/var/lib/postgresql

  # An S3 server whose buckets are folders.
  storage:
    <<: *service
    image: versity/versitygw:v1.10.0
    command: [posix, /buckets]
    environment:
      ROOT_ACCESS_KEY: stemhouse
      ROOT_SECRET_KEY: ${STORAGE_SECRET:?}
    volumes:
      - media:/buckets/media

  # Messages are held in memory. The API sends again those that a restart loses.
  queues:
    <<: *service
    image: softwaremill/elasticmq-native:1.6.16
    volumes:
      - ./elasticmq.conf:/opt/elasticmq.conf:ro

  proxy:
    <<: *service
    image: caddy:2
    ports: ['80:80', '443:443']
    environment:
      DOMAIN: ${DOMAIN:?}
      STORAGE_DOMAIN: ${STORAGE_DOMAIN:?}
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data

volumes:
  certificates:
  database:
  media:
  work:
