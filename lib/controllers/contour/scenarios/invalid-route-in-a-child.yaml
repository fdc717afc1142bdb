# One invalid route drops its HTTPProxy's others and what that includes, but not the parent's.
with: [contour.yaml]
findings:
  - httpproxy-route-invalid HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/visit
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/tickets/buy
    expect:
      {
        status: 404,
        blame: [HTTPProxy/tickets/booking],
        afterFix: { backends: [{ service: tickets/booking }] },
      }
  - url: http://museum.example.com/tickets/back
    expect: { status: 404 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets }] }
  routes:
    - { conditions: [{ prefix: /visit }], services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  includes:
    - { name: refunds, namespace: tickets, conditions: [{ prefix: /back }] }
  routes:
    - { conditions: [{ prefix: /buy }], services: [{ name: booking, port: 80 }] }
    - { conditions: [{ prefix: help }], services: [{ name: booking, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: refunds, namespace: tickets }
spec:
  routes:
    - { services: [{ name: refunds, port: 80 }] }
