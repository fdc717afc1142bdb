# rewrite-target fills in the groups of the path, which is then a regex.
with: [nginx.yaml]
findings: []
requests:
  - url: http://library.example/loans/7?renew=1
    expect: { backends: [{ service: library/loans }], request: { path: '/7?renew=1' } }
  - url: http://library.example/loans
    expect: { backends: [{ service: library/loans }], request: { path: '/' } }
  - url: http://library.example/loansome
    expect: { status: 404 }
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
          - path: '/loans(/|$)(.*)'
            pathType: ImplementationSpecific
            backend: { service: { name: loans, port: { number: 80 } } }
