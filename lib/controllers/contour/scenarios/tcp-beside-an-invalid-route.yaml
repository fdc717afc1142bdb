# An invalid route leaves the tcpproxy beside it in place.
with: [contour.yaml]
findings:
  - httpproxy-route-invalid HTTPProxy/museum/root
requests:
  - url: https://museum.example.com/
    expect: { backends: [{ service: museum/site-next }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { passthrough: true } }
  tcpproxy: { services: [{ name: site-next, port: 80 }] }
  routes:
    - { conditions: [{ prefix: art }], services: [{ name: site, port: 80 }] }
