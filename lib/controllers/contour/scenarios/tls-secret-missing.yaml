# A missing certificate drops the host on plain HTTP too.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - certificate-not-found HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    expect:
      {
        status: 404,
        blame: [HTTPProxy/museum/root],
        afterFix: { backends: [{ service: museum/site }] },
      }
  - url: https://museum.example.com/
    expect:
      {
        outcome: unreachable,
        blame: [HTTPProxy/museum/root],
        afterFix: { backends: [{ service: museum/site }] },
      }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { secretName: certs } }
  routes:
    - { services: [{ name: site, port: 80 }], permitInsecure: true }
