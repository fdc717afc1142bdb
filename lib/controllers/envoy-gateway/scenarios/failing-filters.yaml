# Another controller's filter, or a mirror that is missing, makes its rule answer 500.
with: [gateway.yaml]
findings: [filter-unsupported HTTPRoute/library/site, service-not-found HTTPRoute/library/site]
requests:
  - url: http://library.example/a
    expect: { status: 500 }
  - url: http://library.example/b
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
        matches: [{ path: { value: '/a' } }],
        backendRefs: [{ name: loans, port: 80 }],
        filters:
          [
            {
              type: ExtensionRef,
              extensionRef: { group: traefik.io, kind: Middleware, name: login },
            },
          ],
      }
    - {
        matches: [{ path: { value: '/b' } }],
        backendRefs: [{ name: loans, port: 80 }],
        filters: [{ type: RequestMirror, requestMirror: { backendRef: { name: gone, port: 80 } } }],
      }
    - { matches: [{ path: { value: '/' } }], backendRefs: [{ name: catalog, port: 80 }] }
