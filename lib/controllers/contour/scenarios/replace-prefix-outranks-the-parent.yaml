# A child's replacePrefix adds a route with a final slash, which is longer than the parent's prefix.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/tickets
    headers: { x-beta: 'on' }
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/tickets/1
    headers: { x-beta: 'on' }
    expect: { backends: [{ service: tickets/booking }], request: { path: '/1' } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets }] }
  routes:
    - {
        conditions: [{ prefix: /tickets }, { header: { name: x-beta, exact: 'on' } }],
        services: [{ name: site, port: 80 }],
      }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - {
        services: [{ name: booking, port: 80 }],
        pathRewritePolicy: { replacePrefix: [{ replacement: / }] },
      }
