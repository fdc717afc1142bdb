# Exact beats regex, regex beats prefix, and the longer prefix wins, in whatever order they are written.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/art/1
    expect: { status: 201 }
  - url: http://museum.example.com/art/22
    expect: { status: 202 }
  - url: http://museum.example.com/art/22/x
    expect: { backends: [{ service: museum/site-next }] }
  - url: http://museum.example.com/artists
    expect: { backends: [{ service: museum/site-next }] }
  - url: http://museum.example.com/
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { services: [{ name: site, port: 80 }] }
    - { conditions: [{ prefix: /art }], services: [{ name: site-next, port: 80 }] }
    - { conditions: [{ regex: '/art/[0-9]+' }], directResponsePolicy: { statusCode: 202 } }
    - { conditions: [{ exact: /art/1 }], directResponsePolicy: { statusCode: 201 } }
