# Monitored through the Prometheus operator, and scaled by a plain HPA on demand.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: keybound
resources:
  - ../../base
components:
  - ../../components/prometheus-operator
  - ../../components/hpa
images:
  # Set newName to where you pushed the image.
  - { name: keybound, newName: keybound, newTag: 1.0.0 }
