# A wildcard under tls gives no HTTPS to a rule with an exact host.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings: []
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
  tls: [{ hosts: ['*.example.com'], secretName: cert }]
  rules:
    - host: museum.example.com
      http:
        paths:
          - {
              path: /art,
              pathType: Prefix,
              backend: { service: { name: site, port: { number: 80 } } },
            }
