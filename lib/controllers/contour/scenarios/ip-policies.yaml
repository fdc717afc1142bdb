# A route's IP policy replaces the host's, which holds for included routes too.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/
    client: 10.1.2.3
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/
    client: 203.0.113.9
    expect: { status: 403 }
  - url: http://museum.example.com/tickets
    client: 203.0.113.9
    expect: { status: 403 }
  - url: http://museum.example.com/art
    client: 203.0.113.9
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/art
    client: 10.1.2.3
    expect: { status: 403 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, ipAllowPolicy: [{ cidr: 10.0.0.0/8, source: Peer }] }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets }] }
  routes:
    - { services: [{ name: site, port: 80 }] }
    - {
        conditions: [{ prefix: /art }],
        services: [{ name: site, port: 80 }],
        ipDenyPolicy: [{ cidr: 10.1.2.3, source: Peer }],
      }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }] }
