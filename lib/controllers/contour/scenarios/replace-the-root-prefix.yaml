# The prefix / is replaced as plain text.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/mugs
    expect: { backends: [{ service: museum/site }], request: { path: '/v2mugs' } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        services: [{ name: site, port: 80 }],
        pathRewritePolicy: { replacePrefix: [{ replacement: /v2 }] },
      }
