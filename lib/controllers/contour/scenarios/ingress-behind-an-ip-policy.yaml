# A root's IP policy holds for an Ingress on its host.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/.well-known/acme-challenge/abc
    client: 203.0.113.9
    expect: { status: 403 }
  - url: http://museum.example.com/.well-known/acme-challenge/abc
    client: 10.1.2.3
    expect: { backends: [{ service: museum/site-next }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, ipAllowPolicy: [{ cidr: 10.0.0.0/8, source: Peer }] }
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
