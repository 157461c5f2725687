# A Prometheus and a Grafana of keybound's own. Neither needs access to the Kubernetes API.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - ../../../deploy/prometheus
  - ../../../deploy/grafana
  - metrics-services.yaml
  - prometheus.yaml
  - grafana.yaml
  - network-policies.yaml
