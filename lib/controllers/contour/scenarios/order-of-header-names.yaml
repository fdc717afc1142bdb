# With as many header conditions, the route whose first name sorts first wins.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/
    headers: { a: 1, b: 1, c: 1, d: 1 }
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        conditions:
          [{ header: { name: c, present: true } }, { header: { name: a, present: true } }],
        services: [{ name: site, port: 80 }],
      }
    - {
        conditions:
          [{ header: { name: b, present: true } }, { header: { name: d, present: true } }],
        services: [{ name: site-next, port: 80 }],
      }
