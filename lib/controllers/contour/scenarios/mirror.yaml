# A mirror gets a copy, and no share.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/
    expect: { backends: [{ service: museum/site, share: 1 }], mirrors: [museum/site-next] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        services:
          [{ name: site, port: 80 }, { name: site-next, port: 80, mirror: true, weight: 20 }],
      }
