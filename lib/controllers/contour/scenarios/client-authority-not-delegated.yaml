# An authority in another namespace must be delegated.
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
      tls: { secretName: cert, clientValidation: { caSecret: tickets/authority } },
    }
  routes:
    - { services: [{ name: site, port: 80 }], permitInsecure: true }
---
apiVersion: v1
kind: Secret
metadata: { name: authority, namespace: tickets }
stringData: { ca.crt: placeholder }
