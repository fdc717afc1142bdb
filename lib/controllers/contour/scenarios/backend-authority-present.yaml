# The authority for a backend's certificate is a Secret with ca.crt.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/visit
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/tickets/buy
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
        services:
          [
            {
              name: refunds,
              port: 80,
              protocol: tls,
              validation: { caSecret: authority, subjectName: refunds },
            },
          ],
      }
---
apiVersion: v1
kind: Secret
metadata: { name: authority, namespace: tickets }
stringData: { ca.crt: placeholder }
