# allow-http takes an Ingress off plain HTTP.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings: []
requests:
  - url: http://museum.example.com/art
    expect: { status: 404 }
  - url: https://museum.example.com/art
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  { name: old, namespace: museum, annotations: { kubernetes.io/ingress.allow-http: 'false' } }
spec:
  ingressClassName: contour
  tls: [{ hosts: [museum.example.com], secretName: cert }]
  rules:
    - host: museum.example.com
      http:
        paths:
          - {
              path: /art,
              pathType: Prefix,
              backend: { service: { name: site, port: { number: 80 } } },
            }
