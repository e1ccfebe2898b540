apiVersion: 1

providers:
  - name: Burstline
    type: file
    folder: Burstline
    options:
      path: /etc/grafana/provisioning/dashboards
