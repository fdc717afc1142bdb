# Istio tries every prefix before any regex.
with: [istio.yaml]
findings: []
requests:
  - url: http://library.example/books/12
    expect: { backends: [{ service: library/catalog }] }
  - url: http://library.example/shelf/12
    expect: { backends: [{ service: library/staff }] }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: [library.example]
  rules:
    - matches: [{ path: { type: PathPrefix, value: '/books' } }]
      backendRefs: [{ name: catalog, port: 80 }]
    - matches: [{ path: { type: RegularExpression, value: '/(books|shelf)/[0-9]+' } }]
      backendRefs: [{ name: staff, port: 80 }]
