# A tcpproxy without tls drops the host.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - httpproxy-root-invalid HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    expect: { status: 404, blame: [HTTPProxy/museum/root] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  tcpproxy: { services: [{ name: site, port: 80 }] }
  routes:
    - { services: [{ name: site, port: 80 }] }
