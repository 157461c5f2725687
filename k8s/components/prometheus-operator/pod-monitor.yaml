apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: keybound
spec:
  selector:
    matchExpressions:
      - { key: app.kubernetes.io/name, operator: In, values: [coordinator, worker] }
  podMetricsEndpoints:
    - { port: http, path: /metrics, interval: 10s }
