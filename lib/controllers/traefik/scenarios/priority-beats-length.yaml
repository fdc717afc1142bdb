# A priority that is set takes the place of the rule's length, and can hide a narrower rule.
with: [traefik.yaml]
findings:
  - rule-shadowed IngressRoute/library/site
requests:
  - url: http://library.example/loans/7
    expect: { backends: [{ service: library/catalog }] }
---
apiVersion: traefik.io/v1alpha1
kind: IngressRoute
metadata: { name: site, namespace: library }
spec:
  entryPoints: [web]
  routes:
    - kind: Rule
      match: Host(`library.example`)
      priority: 500
      services: [{ name: catalog, port: 80 }]
    - kind: Rule
      match: Host(`library.example`) && PathPrefix(`/loans`)
      services: [{ name: loans, port: 80 }]
