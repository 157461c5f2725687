# Prometheus finds the pods through these names, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: coordinator-metrics
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: coordinator }
  ports:
    - { name: http, port: 7071, targetPort: http }
---
apiVersion: v1
kind: Service
metadata:
  name: worker-metrics
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: worker }
  ports:
    - { name: http, port: 7072, targetPort: http }
