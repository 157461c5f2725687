# Monitored and scaled, with no operator to install first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: keybound
resources:
  - ../../base
components:
  - ../../components/monitoring
  - ../../components/hpa-cpu
images:
  # Set newName to where you pushed the image.
  - { name: keybound, newName: keybound, newTag: 1.0.0 }
