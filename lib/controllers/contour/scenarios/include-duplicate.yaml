# Of two includes with the same conditions, the second is skipped.
with: [contour.yaml]
findings:
  - httpproxy-include-invalid HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/tickets/x
    expect: { backends: [{ service: tickets/booking }] }
  - url: http://museum.example.com/tickets/back
    expect: { backends: [{ service: tickets/booking }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets }] }
    - { name: refunds, namespace: tickets, conditions: [{ prefix: /tickets }] }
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
    - { conditions: [{ prefix: /back }], services: [{ name: refunds, port: 80 }] }
