# A delegation counts only in the Secret's namespace.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - certificate-not-delegated HTTPProxy/tickets/booking
requests:
  - url: https://tickets.example.com/
    expect:
      {
        outcome: unreachable,
        blame: [HTTPProxy/tickets/booking],
        afterFix: { backends: [{ service: tickets/booking }] },
      }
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
metadata: { name: share, namespace: tickets }
spec: { delegations: [{ secretName: cert, targetNamespaces: [tickets] }] }
