apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker
spec:
  scaleTargetRef: { name: worker }
  minReplicaCount: 0
  maxReplicaCount: 32
  pollingInterval: 10
  cooldownPeriod: 120
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown: { stabilizationWindowSeconds: 120 }
  triggers:
    - type: prometheus
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus.keybound.svc:9090
        # The minute bridges a change of coordinator.
        query: max(max_over_time(keybound_demand_threads{namespace="keybound"}[1m]))
        # The threads of one worker.
        threshold: '2'
        # No data is an error, which leaves the workers as they are, rather than no demand.
        ignoreNullValues: 'false'
