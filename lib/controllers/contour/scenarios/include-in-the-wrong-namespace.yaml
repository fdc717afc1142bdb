# An include without a namespace looks in its parent's.
with: [contour.yaml]
findings:
  - httpproxy-include-not-found HTTPProxy/museum/root
  - httpproxy-orphaned HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/tickets
    expect:
      {
        status: 502,
        blame: [HTTPProxy/museum/root],
        afterFix: { backends: [{ service: tickets/booking }] },
      }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, conditions: [{ prefix: /tickets }] }
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }] }
