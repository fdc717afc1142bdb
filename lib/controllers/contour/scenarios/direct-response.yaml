# A direct response gets none of its route's header and IP policies.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/
    client: 203.0.113.9
    expect: { status: 418, absentResponseHeaders: [x-desk] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        directResponsePolicy: { statusCode: 418 },
        responseHeadersPolicy: { set: [{ name: x-desk, value: a }] },
        ipAllowPolicy: [{ cidr: 10.0.0.0/8, source: Peer }],
      }
