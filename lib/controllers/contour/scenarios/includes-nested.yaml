# Prefixes are joined down the includes, and a Service is looked for beside its own HTTPProxy.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/tickets/back/7
    expect: { backends: [{ service: tickets/refunds }], route: HTTPProxy/tickets/refunds }
  - url: http://museum.example.com/tickets/today
    expect: { backends: [{ service: tickets/booking }] }
  - url: http://museum.example.com/back
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets/ }] }
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  includes:
    - { name: refunds, conditions: [{ prefix: /back }] }
  routes:
    - { services: [{ name: booking, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: refunds, namespace: tickets }
spec:
  routes:
    - { services: [{ name: refunds, port: 80 }] }
