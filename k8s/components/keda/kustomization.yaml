# Scales the workers on the coordinator's demand, down to none. Needs KEDA and a monitoring component.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - scaled-object.yaml
