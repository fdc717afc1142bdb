# A missing mirror costs the route nothing.
with: [contour.yaml]
findings:
  - service-not-found HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    expect: { backends: [{ service: museum/site }], mirrors: [] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { services: [{ name: site, port: 80 }, { name: gone, port: 80, mirror: true }] }
