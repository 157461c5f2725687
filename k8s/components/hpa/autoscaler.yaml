apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: worker }
  minReplicas: 1
  maxReplicas: 32
  behavior:
    scaleDown: { stabilizationWindowSeconds: 120 }
  metrics:
    - type: External
      external:
        metric: { name: keybound_demand_threads }
        # The threads of one worker.
        target: { type: AverageValue, averageValue: '2' }
