# The whole service on one machine, with CPU separation. See docs/deploy.md.
name: stemhouse

x-database: &database
  DATABASE_URL: postgres://stemhouse@postgres:5432/stemhouse
  PGPASSWORD: ${DATABASE_PASSWORD:?}

x-platform: &platform
  <<: *database
  AWS_REGION: us-east-1
  AWS_ACCESS_KEY_ID: stemhouse
  AWS_SECRET_ACCESS_KEY: ${STORAGE_SECRET:?}
  S3_BUCKET: media
  S3_ENDPOINT: http://storage:7070
  S3_PUBLIC_ENDPOINT: https://${STORAGE_DOMAIN:?}
  SQS_ENDPOINT: http://queues:9324
  SQS_SEPARATION_QUEUE_URL: http://queues:9324/000000000000/separation
  SQS_MEDIA_QUEUE_URL: http://queues:9324/000000000000/media

x-service: &service
  restart: unless-stopped
  logging:
    driver: local

x-program: &program
  <<: *service
  env_file: .env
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
    environment:
      <<: *platform
      PUBLIC_URL: https://${DOMAIN:?}
      TRUST_PROXY: '1'
      SESSION_SECRET: ${SESSION_SECRET:?}
      OIDC_ISSUER: ${OIDC_ISSUER:?}
      OIDC_CLIENT_ID: ${OIDC_CLIENT_ID:?}
      SQS_SEPARATION_DLQ_URL: http://queues:9324/000000000000/separation-dead-letter
      SQS_MEDIA_DLQ_URL: http://queues:9324/000000000000/media-dead-letter

  worker:
    <<: *program
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: worker
      args:
        RESEARCH_WEIGHTS: ${RESEARCH_WEIGHTS:-no}
    environment:
      <<: *platform
      WORKER_QUEUES: separation,media
    volumes:
      - work:/var/lib/stemhouse
      - ./models:/var/lib/stemhouse/models:ro

  migration:
    build: { context: .., dockerfile: docker/Dockerfile, target: api }
    command: [node, dist/libs/platform/src/migrate-main.js]
    environment: *database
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
