# A route on / below the prefix /tickets needs the final slash.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/tickets/
    expect: { backends: [{ service: tickets/booking }] }
  - url: http://museum.example.com/tickets
    expect: { backends: [{ service: museum/site }] }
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
  routes:
    - { conditions: [{ prefix: / }], services: [{ name: booking, port: 80 }] }
