# Doubled slashes are merged before a path is matched, and for the backend.
with: [gateway.yaml]
findings: []
requests:
  - url: http://library.example//books//12
    expect: { backends: [{ service: library/loans }], request: { path: '/books/12' } }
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
    - matches: [{ path: { type: RegularExpression, value: '/books/[0-9]+' } }]
      backendRefs: [{ name: loans, port: 80 }]
