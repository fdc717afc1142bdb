# A solver's Ingress shares the host, on plain HTTP only, and is not redirected.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: http://museum.example.com/.well-known/acme-challenge/abc
    expect: { backends: [{ service: museum/site-next }] }
  - url: https://museum.example.com/.well-known/acme-challenge/abc
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/
    expect: { status: 301 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { secretName: cert } }
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: solver, namespace: museum }
spec:
  ingressClassName: contour
  rules:
    - host: museum.example.com
      http:
        paths:
          - {
              path: /.well-known/acme-challenge/abc,
              pathType: Exact,
              backend: { service: { name: site-next, port: { number: 80 } } },
            }
