# `docker compose up` serves http://localhost:4600 and prints the admin's password on the first start.
# `REDIS_URL=redis://redis docker compose --profile cluster up` adds Redis and a second server on port 4601.
services:
  metes:
    build: .
    command: serve --demo
    ports:
      - "127.0.0.1:4600:4600"
    environment:
      DATABASE_URL: postgres://metes@postgis/metes
      PGPASSWORD: ${POSTGRES_PASSWORD:-metes}
      REDIS_URL: ${REDIS_URL:-}
      METES_ADMIN_PASSWORD: ${METES_ADMIN_PASSWORD:-}
    depends_on:
      postgis:
        condition: service_healthy
    # Metes gives running requests 15 seconds.
    stop_grace_period: 20s
    restart: unless-stopped

  # Only Metes can reach it. Set POSTGRES_PASSWORD before the first start if you will publish its port.
  postgis:
    # The image postgis/postgis is for amd64 only. This one is made for the machine, also on ARM.
    build:
      dockerfile_inline: |
        FROM postgres:17-bookworm
        RUN apt-get update && apt-get install -y --no-install-recommends postgresql-17-postgis-3 && rm -rf /var/lib/apt/lists/*
    environment:
      POSTGRES_USER: metes
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-metes}
    volumes:
      - postgis:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the image's temporary set-up server does not answer.
      test: pg_isready -h 127.0.0.1 -U metes
      interval: 2s
      retries: 60
    restart: unless-stopped

  redis:
    profiles: [cluster]
    image: redis:7-alpine
    command: redis-server --save "" --appendonly no
    restart: unless-stopped

  metes-2:
    profiles: [cluster]
    extends: metes
    ports: !override
      - "127.0.0.1:4601:4600"

volumes:
  postgis:
