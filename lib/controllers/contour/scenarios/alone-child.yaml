# An HTTPProxy whose root is out of sight is no orphan.
findings: []
requests:
  - url: http://museum.example.com/buy
    expect: { outcome: unknown }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { conditions: [{ prefix: /buy }], services: [{ name: booking, port: 80 }] }
