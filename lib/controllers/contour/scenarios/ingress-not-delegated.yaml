# Without the delegation, the Ingress is served only on plain HTTP.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - certificate-not-delegated Ingress/tickets/old
requests:
  - url: http://museum.example.com/
    expect: { backends: [{ service: tickets/booking }] }
  - url: https://museum.example.com/
    expect:
      {
        outcome: unreachable,
        blame: [Ingress/tickets/old],
        afterFix: { backends: [{ service: tickets/booking }] },
      }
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
