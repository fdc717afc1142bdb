# An IngressClass may name Contour in a chart's own way.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/.well-known/acme-challenge/abc
    expect: { backends: [{ service: museum/site-next }] }
  - url: http://museum.example.com/
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: networking.k8s.io/v1
kind: IngressClass
metadata: { name: contour }
spec: { controller: projectcontour.io/projectcontour/contour }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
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
