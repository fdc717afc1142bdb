# An include of another root answers 502, and that root keeps its own host.
with: [contour.yaml]
findings:
  - httpproxy-include-not-found HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/tickets
    expect: { status: 502, blame: [HTTPProxy/museum/root] }
  - url: http://tickets.example.com/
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
  virtualhost: { fqdn: tickets.example.com }
  routes:
    - { services: [{ name: booking, port: 80 }] }
