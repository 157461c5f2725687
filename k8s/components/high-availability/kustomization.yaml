# Three NATS servers with three copies of every stream, and a standby coordinator.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - disruption-budgets.yaml
  - network-policy.yaml
patches:
  - path: nats.yaml
  - path: coordinator.yaml
configMapGenerator:
  - name: keybound
    behavior: merge
    literals:
      - KEYBOUND_NATS=nats://nats-0.nats:4222,nats://nats-1.nats:4222,nats://nats-2.nats:4222
      - KEYBOUND_REPLICAS=3
