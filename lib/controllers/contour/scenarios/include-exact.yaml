# An include with an exact path is skipped.
with: [contour.yaml]
findings:
  - httpproxy-include-invalid HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/tickets
    expect: { status: 404, blame: [HTTPProxy/museum/root] }
  - url: http://museum.example.com/visit
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ exact: /tickets }] }
  routes:
    - { conditions: [{ prefix: /visit }], services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }] }
