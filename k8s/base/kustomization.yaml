# The pods wait for the Secret `keybound`, with the keys `token` and `nats-password`. See docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: keybound
resources:
  - namespace.yaml
  - ../../deploy/nats
  - nats.yaml
  - coordinator.yaml
  - worker.yaml
  - network-policies.yaml
configMapGenerator:
  - name: keybound
    literals:
      - KEYBOUND_NATS=nats://nats-0.nats:4222
      - KEYBOUND_NATS_USER=keybound
      - KEYBOUND_NATS_PASSWORD_FILE=/run/secrets/keybound/nats-password
      - KEYBOUND_REPLICAS=1
