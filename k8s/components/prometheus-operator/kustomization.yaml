# For a Prometheus that the operator runs in the namespace `monitoring`, and a Grafana with a dashboard sidecar.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - ../../../deploy/grafana
  - pod-monitor.yaml
  - rules.yaml
  - network-policy.yaml
patches:
  - patch: '{ $patch: delete, apiVersion: v1, kind: ConfigMap, metadata: { name: grafana-provisioning } }'
  - patch: '{ $patch: delete, apiVersion: v1, kind: ConfigMap, metadata: { name: grafana-environment } }'
