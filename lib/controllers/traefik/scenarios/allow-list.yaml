# An allow list answers 403 to a client outside its ranges.
with: [traefik.yaml]
findings: []
requests:
  - url: http://library.example/
    client: 10.1.2.3
    expect: { backends: [{ service: library/staff }] }
  - url: http://library.example/
    client: 203.0.113.9
    expect: { status: 403 }
---
apiVersion: traefik.io/v1alpha1
kind: IngressRoute
metadata: { name: site, namespace: library }
spec:
  entryPoints: [web]
  routes:
    - kind: Rule
      match: Host(`library.example`)
      middlewares: [{ name: office }]
      services: [{ name: staff, port: 80 }]
---
apiVersion: traefik.io/v1alpha1
kind: Middleware
metadata: { name: office, namespace: library }
spec: { ipAllowList: { sourceRange: [10.0.0.0/8] } }
