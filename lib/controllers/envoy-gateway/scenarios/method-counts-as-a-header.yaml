# Two headers outrank a method.
with: [gateway.yaml]
findings: []
requests:
  - url: http://library.example/
    headers: { a: x, b: z }
    expect: { backends: [{ service: library/loans }] }
  - url: http://library.example/
    expect: { backends: [{ service: library/catalog }] }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: [library.example]
  rules:
    - {
        matches: [{ path: { value: '/' }, method: GET }],
        backendRefs: [{ name: catalog, port: 80 }],
      }
    - {
        matches:
          [{ path: { value: '/' }, headers: [{ name: a, value: x }, { name: b, value: z }] }],
        backendRefs: [{ name: loans, port: 80 }],
      }
