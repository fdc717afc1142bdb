# A least TLS version above the greatest drops the host.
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
      tls: { secretName: cert, minimumProtocolVersion: '1.3', maximumProtocolVersion: '1.2' },
    }
  routes:
    - { services: [{ name: site, port: 80 }], permitInsecure: true }
