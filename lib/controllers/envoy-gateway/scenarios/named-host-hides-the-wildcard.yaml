# A host with a route of its own never falls back to the wildcard's.
with: [gateway.yaml]
findings: [wildcard-hidden HTTPRoute/library/site]
requests:
  - url: http://library.example/loans
    expect: { backends: [{ service: library/loans }] }
  - url: http://library.example/books
    expect: { status: 404 }
  - url: http://west.example/books
    expect: { backends: [{ service: library/catalog }] }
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
    - { matches: [{ path: { value: '/loans' } }], backendRefs: [{ name: loans, port: 80 }] }
