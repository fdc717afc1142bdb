# The wildcard gets the requests of a root that is dropped.
with: [contour.yaml]
findings:
  - httpproxy-route-invalid HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/art
    expect: { backends: [{ service: tickets/booking }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { conditions: [{ prefix: art }], services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: any, namespace: tickets }
spec:
  virtualhost: { fqdn: '*.example.com' }
  routes:
    - { services: [{ name: booking, port: 80 }] }
