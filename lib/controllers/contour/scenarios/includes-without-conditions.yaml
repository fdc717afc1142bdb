# Includes with no conditions, or only the prefix /, are no duplicates.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/buy
    expect: { backends: [{ service: tickets/booking }] }
  - url: http://museum.example.com/back
    expect: { backends: [{ service: tickets/refunds }] }
  - url: http://museum.example.com/
    expect: { status: 404 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets }
    - { name: refunds, namespace: tickets, conditions: [{ prefix: / }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { conditions: [{ prefix: /buy }], services: [{ name: booking, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: refunds, namespace: tickets }
spec:
  routes:
    - { conditions: [{ prefix: /back }], services: [{ name: refunds, port: 80 }] }
