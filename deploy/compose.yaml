# The dashboard behind a proxy at http://localhost:8080/tb/, with its model on a cluster.
# docker compose -f deploy/compose.yaml up --build --scale worker=4
x-tbdash: &tbdash
  build:
    context: ..
    args: { EXTRAS: "[cluster]" }
  restart: unless-stopped

services:
  # Whoever reaches a scheduler can run code on its workers, so its port is not published.
  scheduler:
    <<: *tbdash
    command: dask scheduler --no-dashboard
    healthcheck: { disable: true }
  worker:
    <<: *tbdash
    command: dask worker tcp://scheduler:8786 --nthreads 2 --no-dashboard
    healthcheck: { disable: true }
    depends_on: [scheduler]
  dashboard:
    <<: *tbdash
    command: tbdash --host 0.0.0.0 --no-browser --scheduler tcp://scheduler:8786
    environment: { TBDASH_URL_PREFIX: /tb/ }
    volumes: [cache:/cache]
    depends_on: [worker]
  proxy:
    image: nginx:stable-alpine
    restart: unless-stopped
    volumes: [./nginx.conf:/etc/nginx/conf.d/default.conf:ro]
    ports: ["127.0.0.1:8080:80"]
    depends_on:
      dashboard: { condition: service_healthy }

volumes:
  cache:
