apiVersion: 1
providers:
  - name: keybound
    type: file
    options:
      path: /etc/grafana/dashboards
