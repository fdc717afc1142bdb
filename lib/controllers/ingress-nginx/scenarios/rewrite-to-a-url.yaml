# A rewrite-target that is a URL redirects, with its groups filled in and the query kept.
findings: []
requests:
  - url: http://library.example/old/a?b=1
    expect: { status: 302, location: 'https://new.example/a?b=1' }
---
apiVersion: networking.k8s.io/v1
kind: IngressClass
metadata: { name: nginx }
spec:
  controller: k8s.io/ingress-nginx
---
apiVersion: v1
kind: Service
metadata: { name: catalog, namespace: library }
spec:
  ports: [{ name: http, port: 80 }]
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {
    name: site,
    namespace: library,
    annotations: { nginx.ingress.kubernetes.io/rewrite-target: 'https://new.example/$1' },
  }
spec:
  ingressClassName: nginx
  rules:
    - {
        host: library.example,
        http:
          {
            paths:
              [
                {
                  path: '/old/(.*)',
                  pathType: ImplementationSpecific,
                  backend: { service: { name: catalog, port: { number: 80 } } },
                },
              ],
          },
      }
