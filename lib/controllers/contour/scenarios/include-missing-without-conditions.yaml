# A missing include without conditions makes no route.
with: [contour.yaml]
findings:
  - httpproxy-include-not-found HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/visit
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/other
    expect: { status: 404 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: gone, namespace: tickets }
  routes:
    - { conditions: [{ prefix: /visit }], services: [{ name: site, port: 80 }] }
