# The 502 for a missing include stands on that include's own prefix, without those above it.
with: [contour.yaml]
findings:
  - httpproxy-include-not-found HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/back
    expect: { status: 502 }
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
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  includes:
    - { name: gone, namespace: tickets, conditions: [{ prefix: /back }] }
  routes:
    - { services: [{ name: booking, port: 80 }] }
