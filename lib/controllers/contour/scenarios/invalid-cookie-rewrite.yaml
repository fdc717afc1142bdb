# A cookie policy that changes nothing is invalid.
with: [contour.yaml]
findings:
  - httpproxy-route-invalid HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/visit
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/tickets/buy
    expect: { status: 404, blame: [HTTPProxy/tickets/booking] }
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
  routes:
    - { conditions: [{ prefix: /buy }], services: [{ name: booking, port: 80 }] }
    - {
        conditions: [{ prefix: /back }],
        services: [{ name: refunds, port: 80 }],
        cookieRewritePolicies: [{ name: session }],
      }
