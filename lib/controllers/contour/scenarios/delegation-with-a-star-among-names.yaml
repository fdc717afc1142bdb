# A star counts only where it stands alone.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - certificate-not-delegated HTTPProxy/tickets/booking
requests:
  - url: https://tickets.example.com/
    expect: { outcome: unreachable }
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
spec: { delegations: [{ secretName: cert, targetNamespaces: [shop, '*'] }] }
