# Two shared Ingresses with one host and path split its requests.
with: [cilium.yaml]
findings: [route-conflict Ingress/library/b]
requests:
  - url: http://library.example/
    expect:
      {
        backends:
          [{ service: library/catalog, share: 0.5 }, { service: library/loans, share: 0.5 }],
      }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: a, namespace: library }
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
metadata: { name: b, namespace: library }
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
                  backend: { service: { name: loans, port: { number: 80 } } },
                },
              ],
          },
      }
