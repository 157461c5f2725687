# Monitored, and scaled by KEDA down to no workers.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: keybound
resources:
  - ../../base
components:
  - ../../components/monitoring
  - ../../components/keda
images:
  # Set newName to where you pushed the image.
  - { name: keybound, newName: keybound, newTag: 1.0.0 }
