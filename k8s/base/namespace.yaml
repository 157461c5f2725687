apiVersion: v1
kind: Namespace
metadata:
  name: keybound
  labels:
    pod-security.kubernetes.io/enforce: restricted
