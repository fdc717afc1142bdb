# An ImplementationSpecific path is exact, unless it ends in a star.
with: [istio.yaml]
findings: []
requests:
  - url: http://library.example/books
    expect: { backends: [{ service: library/catalog }] }
  - url: http://library.example/books/12
    expect: { status: 404 }
  - url: http://library.example/loans/7
    expect: { backends: [{ service: library/loans }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: site
  namespace: library
spec:
  ingressClassName: istio
  rules:
    - host: library.example
      http:
        paths:
          - path: '/books'
            pathType: ImplementationSpecific
            backend: { service: { name: catalog, port: { number: 80 } } }
          - path: '/loans/*'
            pathType: ImplementationSpecific
            backend: { service: { name: loans, port: { number: 80 } } }
