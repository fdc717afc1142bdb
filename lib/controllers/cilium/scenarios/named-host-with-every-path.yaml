# A host that has every path of its own loses nothing.
with: [cilium.yaml]
findings: []
requests:
  - url: http://library.example/books
    expect: { backends: [{ service: library/loans }] }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: all, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: ['*.example']
  rules:
    - { matches: [{ path: { value: '/' } }], backendRefs: [{ name: catalog, port: 80 }] }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: [library.example]
  rules:
    - { matches: [{ path: { value: '/' } }], backendRefs: [{ name: loans, port: 80 }] }
