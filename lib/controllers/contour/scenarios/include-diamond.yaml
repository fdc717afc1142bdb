# An HTTPProxy that is reached in two ways is served in both, and is no cycle.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/en/back
    expect: { backends: [{ service: tickets/refunds }] }
  - url: http://museum.example.com/fr/retour
    expect: { backends: [{ service: tickets/refunds }] }
  - url: http://museum.example.com/fr/back
    expect: { status: 404 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: en, namespace: tickets, conditions: [{ prefix: /en }] }
    - { name: fr, namespace: tickets, conditions: [{ prefix: /fr }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: en, namespace: tickets }
spec:
  includes:
    - { name: refunds, namespace: tickets, conditions: [{ prefix: /back }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: fr, namespace: tickets }
spec:
  includes:
    - { name: refunds, namespace: tickets, conditions: [{ prefix: /retour }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: refunds, namespace: tickets }
spec:
  routes:
    - { services: [{ name: refunds, port: 80 }] }
