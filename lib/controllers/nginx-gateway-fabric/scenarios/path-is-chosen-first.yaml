# A path whose other conditions fail is 404. A regex for a header may match anywhere in it.
with: [gateway.yaml]
findings: []
requests:
  - url: http://library.example/loans
    expect: { status: 404 }
  - url: http://library.example/loans
    headers: { a: my-staff-card }
    expect: { backends: [{ service: library/loans }] }
  - url: http://library.example/books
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
        matches:
          [
            {
              path: { value: '/loans' },
              headers: [{ name: a, type: RegularExpression, value: staff }],
            },
          ],
        backendRefs: [{ name: loans, port: 80 }],
      }
    - { matches: [{ path: { value: '/' } }], backendRefs: [{ name: catalog, port: 80 }] }
