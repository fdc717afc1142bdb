# replacePrefix leaves no doubled slash, and takes the prefix without its final slash too.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/art/1?x=1
    expect: { backends: [{ service: museum/site }], request: { path: '/1?x=1' } }
  - url: http://museum.example.com/art
    expect: { backends: [{ service: museum/site }], request: { path: '/' } }
  - url: http://museum.example.com/artists
    expect: { backends: [{ service: museum/site }], request: { path: '/ists' } }
  - url: http://museum.example.com/shop
    expect: { backends: [{ service: museum/site-next }], request: { path: '/v2' } }
  - url: http://museum.example.com/shop/mugs
    expect: { backends: [{ service: museum/site-next }], request: { path: '/v2/mugs' } }
  - url: http://museum.example.com/shops
    expect: { backends: [{ service: museum/site-next }], request: { path: '/v2s' } }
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
        conditions: [{ prefix: /shop/ }],
        services: [{ name: site-next, port: 80 }],
        pathRewritePolicy: { replacePrefix: [{ replacement: /v2/ }] },
      }
