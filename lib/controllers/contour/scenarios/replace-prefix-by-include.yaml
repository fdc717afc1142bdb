# An entry is chosen by the whole joined prefix, and one without a prefix is the fallback.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/en/buy/1
    expect: { backends: [{ service: tickets/booking }], request: { path: '/english/1' } }
  - url: http://museum.example.com/fr/buy/1
    expect: { backends: [{ service: tickets/booking }], request: { path: '/other/1' } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /en }] }
    - { name: booking, namespace: tickets, conditions: [{ prefix: /fr }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - {
        conditions: [{ prefix: /buy }],
        services: [{ name: booking, port: 80 }],
        pathRewritePolicy:
          { replacePrefix: [{ replacement: /other }, { prefix: /en/buy, replacement: /english }] },
      }
