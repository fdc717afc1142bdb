# An include's header condition holds for its routes, and tells it from one with the same prefix.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/tickets
    expect: { backends: [{ service: tickets/booking }] }
  - url: http://museum.example.com/tickets
    headers: { x-beta: 'on' }
    expect: { backends: [{ service: tickets/refunds }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets }] }
    - {
        name: refunds,
        namespace: tickets,
        conditions: [{ prefix: /tickets }, { header: { name: x-beta, exact: 'on' } }],
      }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: refunds, namespace: tickets }
spec:
  routes:
    - { services: [{ name: refunds, port: 80 }] }
