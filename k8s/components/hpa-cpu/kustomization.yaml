# For a cluster with only metrics-server. Workers without a node run heuristics, so CPU use tells whether a
# job runs, not how many workers it can use: this climbs to its maximum during any long job.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - autoscaler.yaml
