# A header condition counts for more than a query condition, and a longer prefix for more than both.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/?v=2
    headers: { x-beta: 'on' }
    expect: { backends: [{ service: museum/site-next }] }
  - url: http://museum.example.com/?v=2
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/art
    headers: { x-beta: 'on' }
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        conditions: [{ header: { name: x-beta, exact: 'on' } }],
        services: [{ name: site-next, port: 80 }],
      }
    - {
        conditions: [{ queryParameter: { name: v, exact: '2' } }],
        services: [{ name: site, port: 80 }],
      }
    - { conditions: [{ prefix: /art }], services: [{ name: site, port: 80 }] }
