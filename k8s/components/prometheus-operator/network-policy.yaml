apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: operator-metrics
spec:
  podSelector:
    matchExpressions:
      - { key: app.kubernetes.io/name, operator: In, values: [coordinator, worker] }
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
      ports: [{ port: 7071 }, { port: 7072 }]
