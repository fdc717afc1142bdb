# An edge Route can send plain HTTP to HTTPS, where the longer path wins.
with: [services.yaml]
findings: []
requests:
  - url: http://library.example/books
    expect: { status: 302, location: 'https://library.example/books' }
  - url: https://library.example/books
    expect: { backends: [{ service: library/catalog }] }
  - url: https://library.example/loans/7
    expect: { backends: [{ service: library/loans }] }
---
apiVersion: route.openshift.io/v1
kind: Route
metadata: { name: site, namespace: library }
spec:
  host: library.example
  to: { name: catalog }
  tls: { termination: edge, insecureEdgeTerminationPolicy: Redirect }
---
apiVersion: route.openshift.io/v1
kind: Route
metadata: { name: loans, namespace: library }
spec:
  host: library.example
  path: /loans
  to: { name: loans }
  tls: { termination: edge }
