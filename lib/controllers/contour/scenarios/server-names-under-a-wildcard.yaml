# Host must be the server name even where one wildcard covers both.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: https://a.example.com/
    expect: { backends: [{ service: museum/site }] }
  - url: https://a.example.com/
    headers: { host: b.example.com }
    expect: { status: 421, blame: [Deployment/projectcontour/contour] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: any, namespace: museum }
spec:
  virtualhost: { fqdn: '*.example.com', tls: { secretName: cert } }
  routes:
    - { services: [{ name: site, port: 80 }] }
