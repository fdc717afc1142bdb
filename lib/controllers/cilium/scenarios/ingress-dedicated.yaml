# Ingresses that report different addresses are each alone on theirs.
with: [cilium.yaml]
findings: [host-on-several-doors Ingress/library/site]
requests:
  - url: http://203.0.113.1/loans
    headers: { Host: library.example }
    expect: { backends: [{ service: library/catalog }] }
  - url: http://203.0.113.2/loans
    headers: { Host: library.example }
    expect: { backends: [{ service: library/loans }] }
  - url: http://203.0.113.2/
    headers: { Host: library.example }
    expect: { status: 404 }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: site, namespace: library }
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
status: { loadBalancer: { ingress: [{ ip: '203.0.113.1' }] } }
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
status: { loadBalancer: { ingress: [{ ip: '203.0.113.2' }] } }
