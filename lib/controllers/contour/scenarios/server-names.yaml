# An unknown server name fails the handshake, and a Host other than the server name gets 421.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings: []
requests:
  - url: https://other.example.com/
    expect: { outcome: unreachable }
  - url: https://museum.example.com/
    expect: { outcome: unreachable }
  - url: https://archive.example.com/
    headers: { host: museum.example.com }
    expect: { status: 421 }
  - url: https://archive.example.com/
    headers: { host: 'ARCHIVE.example.com:443' }
    expect: { backends: [{ service: museum/archive }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { services: [{ name: site, port: 80 }] }
