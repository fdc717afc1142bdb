# With no valid host, Envoy does not listen.
with: [contour.yaml]
findings:
  - httpproxy-route-invalid HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    expect: { outcome: unreachable, blame: [HTTPProxy/museum/root] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { conditions: [{ prefix: /a }, { prefix: /b }], services: [{ name: site, port: 80 }] }
