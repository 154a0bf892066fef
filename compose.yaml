# Millrace on a self-hosted Inngest server. docs/operating/deployment.md lists what .env must hold.
name: millrace

# Docker keeps a container's log without limit unless it is told otherwise.
x-logging: &logging
  driver: local

services:
  app:
    build: .
    init: true
    restart: unless-stopped
    logging: *logging
    stop_grace_period: 60s
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: 3000
      APP_URL: ${APP_URL:?}
      VAULT_ENCRYPTION_KEY: ${VAULT_ENCRYPTION_KEY:?}
      # Postgres is reachable only on this project's own network.
      DATABASE_URL: postgresql://millrace:${POSTGRES_PASSWORD:?}@postgres/millrace?sslmode=disable
      INNGEST_DEV: "0"
      INNGEST_BASE_URL: http://inngest:8288
      INNGEST_SERVE_ORIGIN: http://app:3000
    volumes:
      - data:/data
    ports:
      - 127.0.0.1:3000:3000
    depends_on:
      postgres: { condition: service_healthy }

  inngest:
    image: inngest/inngest:v1.43.0
    command: inngest start
    restart: unless-stopped
    logging: *logging
    environment:
      DO_NOT_TRACK: "1"
      INNGEST_SIGNING_KEY: ${INNGEST_SIGNING_KEY:?}
      INNGEST_EVENT_KEY: ${INNGEST_EVENT_KEY:?}
      INNGEST_POSTGRES_URI: postgresql://millrace:${POSTGRES_PASSWORD:?}@postgres/inngest?sslmode=disable
      INNGEST_REDIS_URI: redis://redis:6379
      INNGEST_POSTGRES_MAX_OPEN_CONNS: "30"
    ports:
      # Its dashboard has no sign-in.
      - 127.0.0.1:8288:8288
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }

  # Inngest never deletes its history of events and function runs.
  prune-inngest:
    image: postgres:17
    init: true
    restart: unless-stopped
    logging: *logging
    environment:
      PGHOST: postgres
      PGUSER: millrace
      PGPASSWORD: ${POSTGRES_PASSWORD:?}
      PGDATABASE: inngest
    command: sh -c "while sleep 3600; do psql --quiet --file=/prune-inngest.sql; done"
    configs:
      - source: prune-inngest
        target: /prune-inngest.sql
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:17
    restart: unless-stopped
    logging: *logging
    shm_size: 256mb
    environment:
      POSTGRES_USER: millrace
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    configs:
      - source: inngest-database
        target: /docker-entrypoint-initdb.d/inngest.sql
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username millrace
      interval: 5s

  redis:
    image: redis:7
    command: redis-server --appendonly yes --maxmemory-policy noeviction
    restart: unless-stopped
    logging: *logging
    volumes:
      - redis:/data
    healthcheck:
      test: redis-cli ping
      interval: 5s

configs:
  inngest-database:
    content: CREATE DATABASE inngest;
  prune-inngest:
    file: scripts/prune-inngest.sql

volumes:
  data:
  postgres:
  redis:
