# A router whose Middleware is missing is dropped, and the others of its object stay.
with: [traefik.yaml]
findings:
  - middleware-not-found IngressRoute/library/site
requests:
  - url: http://library.example/books
    expect: { backends: [{ service: library/catalog }] }
  - url: http://library.example/loans/7
    expect:
      status: 404
      blame: [IngressRoute/library/site]
      afterFix: { backends: [{ service: library/loans }], request: { path: '/7' } }
---
apiVersion: traefik.io/v1alpha1
kind: IngressRoute
metadata: { name: site, namespace: library }
spec:
  entryPoints: [web]
  routes:
    - kind: Rule
      match: Host(`library.example`) && PathPrefix(`/books`)
      services: [{ name: catalog, port: 80 }]
    - kind: Rule
      match: Host(`library.example`) && PathPrefix(`/loans`)
      middlewares: [{ name: strip-lons }]
      services: [{ name: loans, port: 80 }]
---
apiVersion: traefik.io/v1alpha1
kind: Middleware
metadata: { name: strip-loans, namespace: library }
spec: { stripPrefix: { prefixes: [/loans] } }
