# MESOPACK_API_KEYS=<key> docker compose up --build --scale worker=3
x-mesopack: &mesopack
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  volumes:
    - data:/data
  depends_on:
    redis:
      condition: service_healthy

services:
  redis:
    image: redis:7-alpine
    # BullMQ needs a Redis that never evicts. It keeps nothing: the store refills the queue.
    command: ["redis-server", "--save", "", "--maxmemory-policy", "noeviction"]
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

  api:
    <<: *mesopack
    # Services are built side by side, and two that export one tag collide. The worker's image gets Compose's own name.
    image: mesopack
    environment:
      REDIS_URL: redis://redis:6379
      MESOPACK_ROLE: api
      # The API refuses to start with neither keys nor the opt-out.
      MESOPACK_API_KEYS: ${MESOPACK_API_KEYS:-}
      MESOPACK_ALLOW_KEYLESS: ${MESOPACK_ALLOW_KEYLESS:-false}
      MESOPACK_ALLOWED_HOSTS: ${MESOPACK_ALLOWED_HOSTS:-}
      MESOPACK_RETENTION: ${MESOPACK_RETENTION:-}
      MESOPACK_ASSET_HOSTS: ${MESOPACK_ASSET_HOSTS:-}
    ports:
      - "${MESOPACK_PUBLISH:-127.0.0.1:3000}:3000"

  worker:
    <<: *mesopack
    environment:
      REDIS_URL: redis://redis:6379
      MESOPACK_ROLE: worker

volumes:
  data:
