# With ImplementationSpecific, / matches only itself.
with: [istio.yaml]
findings: []
requests:
  - url: http://library.example/
    expect: { backends: [{ service: library/catalog }] }
  - url: http://library.example/books
    expect: { status: 404 }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: site, namespace: library }
spec:
  ingressClassName: istio
  rules:
    - {
        host: library.example,
        http:
          {
            paths:
              [
                {
                  path: '/',
                  pathType: ImplementationSpecific,
                  backend: { service: { name: catalog, port: { number: 80 } } },
                },
              ],
          },
      }
