# One Ingress's tls puts every Ingress of that host on HTTPS.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: https://museum.example.com/old
    expect: { backends: [{ service: museum/site-next }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: new, namespace: museum }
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
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: old, namespace: museum }
spec:
  ingressClassName: contour
  rules:
    - host: museum.example.com
      http:
        paths:
          - {
              path: /old,
              pathType: Prefix,
              backend: { service: { name: site-next, port: { number: 80 } } },
            }
