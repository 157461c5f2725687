apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  # No replica count, so that applying this again does not undo `kubectl scale` or an autoscaler.
  selector:
    matchLabels: { app.kubernetes.io/name: worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: worker, app.kubernetes.io/part-of: keybound }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      # A worker exits within 3 seconds of the end of its drain.
      terminationGracePeriodSeconds: 20
      containers:
        - name: worker
          image: keybound:1.0.0
          args: [worker]
          envFrom:
            - configMapRef: { name: keybound }
          env:
            - { name: KEYBOUND_HTTP, value: '0.0.0.0:7072' }
            # The port serves only probes and metrics.
            - { name: KEYBOUND_ALLOW_UNAUTHENTICATED, value: 'true' }
            - { name: KEYBOUND_DRAIN, value: 10s }
            - name: KEYBOUND_THREADS
              valueFrom:
                resourceFieldRef: { resource: requests.cpu }
          ports:
            - { name: http, containerPort: 7072 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            # The autoscalers' targets hold this number of cores too.
            requests: { cpu: '2', memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: secrets, mountPath: /run/secrets/keybound, readOnly: true }
      volumes:
        - name: secrets
          secret:
            secretName: keybound
            items:
              - { key: nats-password, path: nats-password }
