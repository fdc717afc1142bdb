# A tcpproxy takes the TLS connection. Routes beside it serve only plain HTTP, and still redirect.
with: [contour.yaml]
findings: []
requests:
  - url: https://museum.example.com/open
    expect: { backends: [{ service: museum/site-next }] }
  - url: http://museum.example.com/open
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/art
    expect: { status: 301 }
  - url: https://other.example.com/
    expect: { outcome: unreachable }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { passthrough: true } }
  tcpproxy: { services: [{ name: site-next, port: 80 }] }
  routes:
    - { conditions: [{ prefix: /art }], services: [{ name: site, port: 80 }] }
    - {
        conditions: [{ prefix: /open }],
        services: [{ name: site, port: 80 }],
        permitInsecure: true,
      }
