# A canary joins the Ingress with its host and path. Its header decides before its weight.
with: [nginx.yaml]
findings: []
requests:
  - url: http://library.example/
    expect:
      {
        backends:
          [{ service: library/catalog, share: 0.8 }, { service: library/staff, share: 0.2 }],
      }
  - url: http://library.example/
    headers: { X-Trial: always }
    expect: { backends: [{ service: library/staff }] }
  - url: http://library.example/
    headers: { X-Trial: never }
    expect: { backends: [{ service: library/catalog }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: site
  namespace: library
spec:
  ingressClassName: nginx
  rules:
    - host: library.example
      http:
        paths:
          - path: '/'
            pathType: Prefix
            backend: { service: { name: catalog, port: { number: 80 } } }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: trial
  namespace: library
  annotations:
    nginx.ingress.kubernetes.io/canary: 'true'
    nginx.ingress.kubernetes.io/canary-by-header: X-Trial
    nginx.ingress.kubernetes.io/canary-weight: '20'
spec:
  ingressClassName: nginx
  rules:
    - host: library.example
      http:
        paths:
          - path: '/'
            pathType: Prefix
            backend: { service: { name: staff, port: { number: 80 } } }
