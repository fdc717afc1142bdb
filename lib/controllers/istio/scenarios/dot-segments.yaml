# Dots are resolved before a rule is chosen.
with: [istio.yaml]
findings: []
requests:
  - url: http://library.example/books/../loans
    expect: { backends: [{ service: library/loans }] }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: [library.example]
  rules:
    - { matches: [{ path: { value: '/books' } }], backendRefs: [{ name: catalog, port: 80 }] }
    - { matches: [{ path: { value: '/loans' } }], backendRefs: [{ name: loans, port: 80 }] }
