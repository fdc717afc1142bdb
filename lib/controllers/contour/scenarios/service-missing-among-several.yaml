# A missing Service leaves its share to the others, even to one without a weight.
with: [contour.yaml]
findings:
  - service-not-found HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    expect: { backends: [{ service: museum/site, share: 1 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { services: [{ name: gone, port: 80, weight: 100 }, { name: site, port: 80 }] }
