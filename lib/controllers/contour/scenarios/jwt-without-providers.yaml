# On a host with no providers, a route that requires one is served unchecked.
with: [contour.yaml, certificate.yaml]
findings:
  - httpproxy-guard-ignored HTTPProxy/museum/root
requests:
  - url: https://museum.example.com/
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { secretName: cert } }
  routes:
    - { services: [{ name: site, port: 80 }], jwtVerificationPolicy: { require: staff } }
