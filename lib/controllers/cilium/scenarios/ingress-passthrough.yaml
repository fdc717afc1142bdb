# Passthrough needs the path /.
with: [cilium.yaml]
findings: [passthrough-with-path Ingress/library/b]
requests:
  - url: https://library.example/x
    expect: { backends: [{ service: library/catalog }] }
  - url: https://loans.example/x
    expect: { outcome: unreachable }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  { name: a, namespace: library, annotations: { ingress.cilium.io/tls-passthrough: enabled } }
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
metadata:
  { name: b, namespace: library, annotations: { ingress.cilium.io/tls-passthrough: enabled } }
spec:
  ingressClassName: cilium
  rules:
    - {
        host: loans.example,
        http:
          {
            paths:
              [
                {
                  path: '/x',
                  pathType: Prefix,
                  backend: { service: { name: loans, port: { number: 80 } } },
                },
              ],
          },
      }
