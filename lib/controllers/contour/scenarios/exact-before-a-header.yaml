# An exact path that is followed by another condition becomes a prefix.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/a/more
    headers: { x-beta: 'on' }
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/b/more
    headers: { x-beta: 'on' }
    expect: { status: 404 }
  - url: http://museum.example.com/b
    headers: { x-beta: 'on' }
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        conditions: [{ exact: /a }, { header: { name: x-beta, exact: 'on' } }],
        services: [{ name: site, port: 80 }],
      }
    - {
        conditions: [{ header: { name: x-beta, exact: 'on' } }, { exact: /b }],
        services: [{ name: site, port: 80 }],
      }
