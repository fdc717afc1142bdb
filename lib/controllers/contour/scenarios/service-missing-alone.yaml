# A route with no Service left answers 503, and the other routes stay.
with: [contour.yaml]
findings:
  - service-not-found HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/art
    expect:
      {
        status: 503,
        blame: [HTTPProxy/museum/root],
        afterFix: { backends: [{ service: museum/site-next }] },
      }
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
    - { conditions: [{ prefix: /art }], services: [{ name: site-nxt, port: 80 }] }
