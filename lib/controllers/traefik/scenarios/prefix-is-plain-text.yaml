# PathPrefix compares text, not segments, and the longer rule is tried first.
with: [traefik.yaml]
findings: []
requests:
  - url: http://library.example/loans/7
    expect: { backends: [{ service: library/loans }] }
  - url: http://library.example/loansome
    expect: { backends: [{ service: library/loans }] }
  - url: http://library.example/about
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
      services: [{ name: catalog, port: 80 }]
    - kind: Rule
      match: Host(`library.example`) && PathPrefix(`/loans`)
      services: [{ name: loans, port: 80 }]
