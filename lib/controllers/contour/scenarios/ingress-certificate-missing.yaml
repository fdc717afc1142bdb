# An Ingress whose certificate is missing is served only on plain HTTP.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - certificate-not-found Ingress/museum/old
requests:
  - url: http://museum.example.com/art
    expect: { backends: [{ service: museum/site }] }
  - url: https://museum.example.com/art
    expect: { outcome: unreachable }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: old, namespace: museum }
spec:
  ingressClassName: contour
  tls: [{ hosts: [museum.example.com], secretName: gone }]
  rules:
    - host: museum.example.com
      http:
        paths:
          - {
              path: /art,
              pathType: Prefix,
              backend: { service: { name: site, port: { number: 80 } } },
            }
