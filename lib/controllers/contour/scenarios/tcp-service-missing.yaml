# One missing Service drops a whole tcpproxy.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - service-not-found HTTPProxy/museum/root
requests:
  - url: https://museum.example.com/
    expect: { outcome: unreachable, blame: [HTTPProxy/museum/root] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { passthrough: true } }
  tcpproxy: { services: [{ name: site, port: 80 }, { name: gone, port: 80 }] }
