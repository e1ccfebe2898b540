apiVersion: 1

datasources:
  # docker-compose.yml sets the address. The preview answers for this source itself.
  - name: Demo Prometheus
    type: prometheus
    uid: demo-prometheus
    access: proxy
    url: $DEMO_PROMETHEUS_URL
    isDefault: true
    jsonData:
      timeInterval: 60s

  - name: CSV
    type: grafana-testdata-datasource
    uid: csv
    access: proxy
