# A redirect to HTTPS has the port written out.
with: [cilium.yaml]
findings: []
requests:
  - url: http://library.example/a
    expect: { location: 'https://elsewhere.example:443/a' }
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
        filters:
          [
            {
              type: RequestRedirect,
              requestRedirect: { scheme: https, hostname: elsewhere.example },
            },
          ],
      }
