# With tls and a default backend, all HTTPS goes to that, and nothing is redirected.
with: [cilium.yaml]
findings: []
requests:
  - url: http://library.example/loans
    expect: { backends: [{ service: library/loans }] }
  - url: http://library.example/
    expect: { status: 404 }
  - url: https://library.example/loans
    expect: { backends: [{ service: library/staff }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: site, namespace: library }
spec:
  ingressClassName: cilium
  tls: [{ hosts: [library.example] }]
  defaultBackend: { service: { name: staff, port: { number: 80 } } }
  rules:
    - {
        host: library.example,
        http:
          {
            paths:
              [
                {
                  path: '/loans',
                  pathType: Prefix,
                  backend: { service: { name: loans, port: { number: 80 } } },
                },
              ],
          },
      }
