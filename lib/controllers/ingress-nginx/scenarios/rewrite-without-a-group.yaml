# A target that uses a group which the path lacks loses the rest of the path.
with: [nginx.yaml]
findings:
  - rewrite-group-missing Ingress/library/loans
requests:
  - url: http://library.example/loans/7
    expect:
      request: { path: / }
      blame: [Ingress/library/loans]
      afterFix: { backends: [{ service: library/loans }], request: { path: '/7' } }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: loans
  namespace: library
  annotations:
    nginx.ingress.kubernetes.io/rewrite-target: /$2
spec:
  ingressClassName: nginx
  rules:
    - host: library.example
      http:
        paths:
          - path: '/loans'
            pathType: Prefix
            backend: { service: { name: loans, port: { number: 80 } } }
