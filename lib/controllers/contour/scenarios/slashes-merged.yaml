# Slashes are merged and dots resolved before routes are matched.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com//art//1
    expect: { backends: [{ service: museum/site-next }], request: { path: '/art/1' } }
  - url: http://museum.example.com/x/../art
    expect: { backends: [{ service: museum/site-next }], request: { path: '/art' } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { services: [{ name: site, port: 80 }] }
    - { conditions: [{ prefix: /art }], services: [{ name: site-next, port: 80 }] }
