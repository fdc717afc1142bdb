# A missing backend's share goes to the others. With none left, the answer is 500.
with: [cilium.yaml]
findings: [service-not-found HTTPRoute/library/site, service-not-found HTTPRoute/library/site]
requests:
  - url: http://library.example/books
    expect: { backends: [{ service: library/catalog, share: 1 }], blame: [HTTPRoute/library/site] }
  - url: http://library.example/loans
    expect: { status: 500 }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: [library.example]
  rules:
    - {
        matches: [{ path: { value: '/books' } }],
        backendRefs: [{ name: catalog, port: 80 }, { name: gone, port: 80 }],
      }
    - { matches: [{ path: { value: '/loans' } }], backendRefs: [{ name: lost, port: 80 }] }
