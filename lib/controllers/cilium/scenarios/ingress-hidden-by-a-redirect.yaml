# One Ingress's redirect hides another's plain paths.
with: [cilium.yaml]
findings: [hidden-by-https-redirect Ingress/library/loans]
requests:
  - url: http://library.example/loans
    expect: { status: 301 }
  - url: https://library.example/loans
    expect: { backends: [{ service: library/catalog }] }
  - url: https://other.example/
    expect: { outcome: unreachable }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: site, namespace: library }
spec:
  ingressClassName: cilium
  tls: [{ hosts: [library.example] }]
  rules:
    - {
        host: library.example,
        http:
          {
            paths:
              [
                {
                  path: '/',
                  pathType: Prefix,
                  backend: { service: { name: catalog, port: { number: 80 } } },
                },
              ],
          },
      }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: loans, namespace: library }
spec:
  ingressClassName: cilium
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
