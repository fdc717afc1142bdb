# Setting Host rewrites the host that the backend sees.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/a
    expect: { backends: [{ service: museum/site }], request: { host: a.internal } }
  - url: http://museum.example.com/b
    expect: { backends: [{ service: museum/site }], request: { host: b.internal } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        conditions: [{ prefix: /a }],
        services: [{ name: site, port: 80 }],
        requestHeadersPolicy: { set: [{ name: Host, value: a.internal }] },
      }
    - {
        conditions: [{ prefix: /b }],
        services:
          [
            {
              name: site,
              port: 80,
              requestHeadersPolicy: { set: [{ name: host, value: b.internal }] },
            },
          ],
      }
