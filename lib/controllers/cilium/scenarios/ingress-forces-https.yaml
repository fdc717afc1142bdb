# A host with TLS is sent to HTTPS with 301.
with: [cilium.yaml]
findings: []
requests:
  - url: http://library.example/books
    expect: { status: 301, location: 'https://library.example/books' }
  - url: https://library.example/books
    expect: { backends: [{ service: library/catalog }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: site
  namespace: library
spec:
  ingressClassName: cilium
  tls: [{ hosts: [library.example] }]
  rules:
    - host: library.example
      http:
        paths:
          - path: '/'
            pathType: Prefix
            backend: { service: { name: catalog, port: { number: 80 } } }
