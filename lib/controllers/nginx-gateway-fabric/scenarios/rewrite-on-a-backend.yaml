# A rewrite in a backendRef fails that backend.
with: [gateway.yaml]
findings: [filter-unsupported HTTPRoute/library/site]
requests:
  - url: http://library.example/loans
    expect: { status: 500 }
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
        matches: [{ path: { value: '/loans' } }],
        backendRefs:
          [
            {
              name: loans,
              port: 80,
              filters:
                [
                  {
                    type: URLRewrite,
                    urlRewrite: { path: { type: ReplaceFullPath, replaceFullPath: '/list' } },
                  },
                ],
            },
          ],
      }
    - { matches: [{ path: { value: '/' } }], backendRefs: [{ name: catalog, port: 80 }] }
