# A route's exact header condition may not repeat its include's.
with: [contour.yaml]
findings:
  - httpproxy-route-invalid HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/
    headers: { x-beta: 'on' }
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ header: { name: x-beta, exact: 'on' } }] }
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - {
        conditions: [{ header: { name: x-beta, exact: 'on' } }],
        services: [{ name: booking, port: 80 }],
      }
