# For Compose and for Kubernetes without the operator. In both, one name resolves to every replica.
global:
  scrape_interval: 5s
  scrape_timeout: 4s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: keybound
    dns_sd_configs:
      - names: [coordinator-metrics]
        type: A
        port: 7071
        refresh_interval: 10s
      - names: [worker-metrics]
        type: A
        port: 7072
        refresh_interval: 10s
    relabel_configs:
      # The operator sets this label too, so the same queries serve both.
      - target_label: namespace
        replacement: keybound
