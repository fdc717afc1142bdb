# Of two routes with the same conditions, the later one stays.
with: [contour.yaml]
findings:
  - route-conflict HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/art
    expect: { backends: [{ service: museum/site-next }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { conditions: [{ prefix: /art }], services: [{ name: site, port: 80 }] }
    - { conditions: [{ prefix: /art }], services: [{ name: site-next, port: 80 }] }
