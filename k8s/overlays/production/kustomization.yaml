# Highly available, monitored through the Prometheus operator, and scaled by KEDA.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: keybound
resources:
  - ../../base
components:
  - ../../components/high-availability
  - ../../components/prometheus-operator
  - ../../components/keda
images:
  # Set newName to where you pushed the image.
  - { name: keybound, newName: keybound, newTag: 1.0.0 }
patches:
  - target: { kind: ScaledObject }
    patch: |-
      - op: replace
        path: /spec/triggers/0/metadata/serverAddress
        value: http://prometheus-operated.monitoring.svc:9090
