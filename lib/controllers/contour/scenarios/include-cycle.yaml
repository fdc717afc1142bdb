# A cycle is cut where it closes, and the routes on it are served once.
with: [contour.yaml]
findings:
  - httpproxy-include-invalid HTTPProxy/tickets/refunds
requests:
  - url: http://museum.example.com/a/x
    expect: { backends: [{ service: tickets/booking }] }
  - url: http://museum.example.com/a/b/x
    expect: { backends: [{ service: tickets/refunds }] }
  - url: http://museum.example.com/a/b/c/x
    expect: { backends: [{ service: tickets/refunds }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /a }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  includes:
    - { name: refunds, namespace: tickets, conditions: [{ prefix: /b }] }
  routes:
    - { services: [{ name: booking, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: refunds, namespace: tickets }
spec:
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /c }] }
  routes:
    - { services: [{ name: refunds, port: 80 }] }
