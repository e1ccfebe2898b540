apiVersion: 1

# Grafana fills in $NAME from the environment here, so a dollar sign is written $$.
datasources:
  - name: Burstline
    type: burstline-billing-datasource
    uid: burstline
    access: proxy
    editable: true
    jsonData: {}
