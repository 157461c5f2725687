apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: grafana-dashboard
    files: [keybound.json]
    options:
      # The label by which the sidecar of Grafana's Helm chart finds dashboards.
      labels: { grafana_dashboard: '1' }
      disableNameSuffixHash: true
  - name: grafana-provisioning
    files: [datasources.yaml, dashboards.yaml]
  - name: grafana-environment
    envs: [grafana.env]
