# A wildcard covers one label, and a host with a root of its own never falls back to it.
with: [contour.yaml]
findings: [wildcard-hidden HTTPProxy/museum/root]
requests:
  - url: http://a.example.com/
    expect: { backends: [{ service: tickets/booking }] }
  - url: http://a.b.example.com/
    expect: { status: 404 }
  - url: http://example.com/
    expect: { status: 404 }
  - url: http://museum.example.com/art
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/other
    expect: { status: 404 }
  - url: http://museum.example.com/art
    headers: { host: 'museum.example.com:8080' }
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { conditions: [{ prefix: /art }], services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: any, namespace: tickets }
spec:
  virtualhost: { fqdn: '*.example.com' }
  routes:
    - { services: [{ name: booking, port: 80 }] }
