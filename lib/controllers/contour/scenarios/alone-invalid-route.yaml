# An invalid route is invalid for any Contour.
findings:
  - httpproxy-route-invalid HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/art
    expect: { blame: [HTTPProxy/museum/root], afterFix: { backends: [{ service: museum/site }] } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { conditions: [{ prefix: art }], services: [{ name: site, port: 80 }] }
