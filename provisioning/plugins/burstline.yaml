apiVersion: 1

apps:
  - type: burstline-billing-app
    org_id: 1
    disabled: false
