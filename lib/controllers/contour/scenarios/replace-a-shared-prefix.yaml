# Where two routes have one prefix, nobody minds the slashes.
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
  routes:
    - {
        conditions: [{ prefix: /art }],
        services: [{ name: site, port: 80 }],
        pathRewritePolicy: { replacePrefix: [{ replacement: / }] },
      }
    - {
        conditions: [{ prefix: /art }, { header: { name: x-beta, exact: 'on' } }],
        services: [{ name: site-next, port: 80 }],
      }
