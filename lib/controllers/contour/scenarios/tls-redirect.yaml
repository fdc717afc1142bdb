# Each route redirects plain HTTP, included ones too, unless it permits it.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: http://museum.example.com/art?x=1
    expect: { status: 301, location: 'https://museum.example.com/art?x=1' }
  - url: http://museum.example.com/tickets
    expect: { status: 301 }
  - url: http://museum.example.com/open
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/other
    expect: { status: 404 }
  - url: https://museum.example.com/tickets
    expect:
      {
        backends: [{ service: tickets/booking }],
        request: { headers: { x-forwarded-proto: https } },
      }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { secretName: cert } }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets }] }
  routes:
    - { conditions: [{ prefix: /art }], services: [{ name: site, port: 80 }] }
    - {
        conditions: [{ prefix: /open }],
        services: [{ name: site, port: 80 }],
        permitInsecure: true,
      }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }] }
