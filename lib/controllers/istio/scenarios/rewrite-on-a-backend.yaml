# A rewrite in a backendRef drops the whole route.
with: [istio.yaml]
findings: [filter-unsupported HTTPRoute/library/site]
requests:
  - url: http://library.example/loans
    expect: { status: 404 }
  - url: http://library.example/
    expect: { status: 404 }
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
