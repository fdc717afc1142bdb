# A Secret's namespace can delegate it to every other.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: https://tickets.example.com/
    expect: { backends: [{ service: tickets/booking }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  virtualhost: { fqdn: tickets.example.com, tls: { secretName: museum/cert } }
  routes:
    - { services: [{ name: booking, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: TLSCertificateDelegation
metadata: { name: share, namespace: museum }
spec: { delegations: [{ secretName: cert, targetNamespaces: ['*'] }] }
