# A backendRef may change headers.
with: [gateway.yaml]
findings: []
requests:
  - url: http://library.example/
    expect: { backends: [{ service: library/loans }] }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: [library.example]
  rules:
    - {
        matches: [{ path: { value: '/' } }],
        backendRefs:
          [
            {
              name: loans,
              port: 80,
              filters:
                [{ type: RequestHeaderModifier, requestHeaderModifier: { remove: [cookie] } }],
            },
          ],
      }
