# An include of an HTTPProxy that is not there answers 502, and the root's own routes stay.
with: [contour.yaml]
findings:
  - httpproxy-include-not-found HTTPProxy/museum/root
  - httpproxy-orphaned HTTPProxy/tickets/booking
requests:
  - url: http://museum.example/visit
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example/tickets/today
    expect:
      status: 502
      blame: [HTTPProxy/museum/root]
      afterFix: { backends: [{ service: tickets/booking }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example }
  includes:
    - { name: boking, namespace: tickets, conditions: [{ prefix: /tickets }] }
  routes:
    - services: [{ name: site, port: 80 }]
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - services: [{ name: booking, port: 80 }]
