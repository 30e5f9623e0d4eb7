# docker compose up --build --scale worker=4
name: dlbp

x-dlbp: &dlbp
  build: .
  init: true
  restart: unless-stopped
  environment:
    DLBP_REDIS_URL: redis://redis:6379/0
    # The API listens on the container's network, but its port is published on loopback only.
    # Set keys before you publish it any wider.
    DLBP_ALLOW_OPEN_ACCESS: "true"
    DLBP_API_KEYS:
    DLBP_ALLOWED_HOSTS:
    DLBP_CALLBACK_HOSTS:
    DLBP_WEBHOOK_SECRET:
    DLBP_WEBHOOK_SECRETS:
  depends_on:
    redis:
      condition: service_healthy

services:
  api:
    <<: *dlbp
    command: api
    ports:
      - 127.0.0.1:8000:8000

  worker:
    <<: *dlbp
    command: worker
    healthcheck:
      disable: true # the image's check is for the API, whose /readyz counts the workers

  redis:
    image: redis:7-alpine
    command: redis-server --appendonly yes --appendfsync always --maxmemory 2gb --maxmemory-policy noeviction
    restart: unless-stopped
    volumes:
      - jobs:/data
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  jobs:
