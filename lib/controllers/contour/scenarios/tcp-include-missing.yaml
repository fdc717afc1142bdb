# A tcpproxy's missing include drops the host's routes too.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - httpproxy-root-invalid HTTPProxy/museum/root
requests:
  - url: https://museum.example.com/
    expect: { outcome: unreachable, blame: [HTTPProxy/museum/root] }
  - url: http://museum.example.com/
    expect: { status: 404 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { passthrough: true } }
  tcpproxy: { include: { name: gone, namespace: tickets } }
  routes:
    - { services: [{ name: site, port: 80 }], permitInsecure: true }
