# The solver is served while the root waits for its certificate.
with: [contour.yaml]
findings:
  - certificate-not-found HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/.well-known/acme-challenge/abc
    expect: { backends: [{ service: museum/site-next }] }
  - url: http://museum.example.com/
    expect: { status: 404 }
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
