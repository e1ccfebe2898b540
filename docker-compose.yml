# Grafana with Burstline and its dashboards, on http://localhost:3000. Sign in as admin, password admin, to edit.
name: burstline

services:
  # Works on a copy, so the host needs no Node and the checkout gets no files that belong to root.
  build:
    image: node:22-bookworm-slim
    working_dir: /work
    entrypoint: [sh, -ec]
    command:
      - |
        find . -mindepth 1 -maxdepth 1 ! -name node_modules -exec rm -r {} +
        tar -C /source --exclude=node_modules --exclude=.git -cf - . | tar -xf - --no-same-owner
        node scripts/install.mjs
        npm run build
        npx tsx scripts/demo-counters.ts /demo/counters.txt
        find /plugin -mindepth 1 -delete
        cp -r dist/. /plugin
        chmod -R a+rX /plugin /demo
    volumes:
      - .:/source:ro
      - work:/work
      - plugin:/plugin
      - demo:/demo

  # Holds demo counters from the start of last month until `docker compose up`.
  prometheus:
    image: prom/prometheus:v3.5.0
    entrypoint: [sh, -ec]
    command:
      - |
        rm -rf /prometheus/*
        promtool tsdb create-blocks-from openmetrics --quiet --max-block-duration=5000h /demo/counters.txt /prometheus
        exec prometheus --config.file=/dev/null --storage.tsdb.path=/prometheus --storage.tsdb.retention.time=1y
    volumes:
      - demo:/demo:ro
    ports:
      - 127.0.0.1:9090:9090
    depends_on:
      build: { condition: service_completed_successfully }

  grafana:
    image: grafana/grafana:${GRAFANA_VERSION:-13.2.3}
    environment:
      # The list is matched against each plugin's own id, so the app's alone would not do.
      GF_PLUGINS_ALLOW_LOADING_UNSIGNED_PLUGINS: burstline-billing-app,burstline-billing-datasource,burstline-billing-panel
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
      DEMO_PROMETHEUS_URL: http://prometheus:9090
    volumes:
      - plugin:/var/lib/grafana/plugins/burstline-billing-app:ro
      - ./provisioning:/etc/grafana/provisioning:ro
    ports:
      - 127.0.0.1:3000:3000
    depends_on:
      build: { condition: service_completed_successfully }
      prometheus: { condition: service_started }

volumes:
  work:
  plugin:
  demo:
