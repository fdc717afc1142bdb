# An annotation names the namespace of an Ingress's delegated Secret.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: https://museum.example.com/
    expect: { backends: [{ service: tickets/booking }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  { name: old, namespace: tickets, annotations: { projectcontour.io/tls-cert-namespace: museum } }
spec:
  ingressClassName: contour
  tls: [{ hosts: [museum.example.com], secretName: cert }]
  rules:
    - host: museum.example.com
      http:
        paths:
          - {
              path: /,
              pathType: Prefix,
              backend: { service: { name: booking, port: { number: 80 } } },
            }
---
apiVersion: projectcontour.io/v1
kind: TLSCertificateDelegation
metadata: { name: share, namespace: museum }
spec: { delegations: [{ secretName: cert, targetNamespaces: [tickets] }] }
