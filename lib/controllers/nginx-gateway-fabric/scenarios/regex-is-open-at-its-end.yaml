# A regex is anchored only at the start of the path.
with: [gateway.yaml]
findings: []
requests:
  - url: http://library.example/books/12/cover
    expect: { backends: [{ service: library/loans }] }
  - url: http://library.example/books/new
    expect: { backends: [{ service: library/catalog }] }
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
