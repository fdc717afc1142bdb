# An invalid range at the end of its list drops the host.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - httpproxy-root-invalid HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    expect: { status: 404, blame: [HTTPProxy/museum/root] }
  - url: https://museum.example.com/
    expect: { outcome: unreachable }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost:
    {
      fqdn: museum.example.com,
      ipDenyPolicy: [{ cidr: 203.0.113.0/24, source: Peer }, { cidr: 10.0.0.0/33, source: Peer }],
    }
  routes:
    - { services: [{ name: site, port: 80 }], permitInsecure: true }
