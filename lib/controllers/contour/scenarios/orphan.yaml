# An HTTPProxy that no root includes serves nothing.
with: [contour.yaml]
findings:
  - httpproxy-orphaned HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/buy
    expect: { status: 404 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { conditions: [{ prefix: /visit }], services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { conditions: [{ prefix: /buy }], services: [{ name: booking, port: 80 }] }
