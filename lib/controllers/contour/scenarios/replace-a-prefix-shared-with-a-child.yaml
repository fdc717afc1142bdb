# An included route with the same prefix ends the care of slashes too.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/art/1
    expect: { backends: [{ service: museum/site }], request: { path: '//1' } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - {
        name: booking,
        namespace: tickets,
        conditions: [{ prefix: /art }, { header: { name: x-beta, exact: 'on' } }],
      }
  routes:
    - {
        conditions: [{ prefix: /art }],
        services: [{ name: site, port: 80 }],
        pathRewritePolicy: { replacePrefix: [{ replacement: / }] },
      }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }] }
