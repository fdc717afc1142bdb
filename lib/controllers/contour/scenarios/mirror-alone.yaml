# A route that has only a mirror answers 503, and sends no copy.
with: [contour.yaml]
findings:
  - no-backend HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    expect: { status: 503, mirrors: [] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { services: [{ name: site, port: 80, mirror: true }] }
