# An escaped slash is redirected to a plain one.
with: [gateway.yaml]
findings: []
requests:
  - url: http://library.example/a%2fb?c=1
    expect: { status: 307, location: '/a/b?c=1' }
  - url: http://library.example/a%20b
    expect: { backends: [{ service: library/catalog }] }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: [library.example]
  rules:
    - { matches: [{ path: { value: '/' } }], backendRefs: [{ name: catalog, port: 80 }] }
