# A root of another class does not clash with one on the same host.
with: [contour.yaml]
findings:
  - httpproxy-not-watched HTTPProxy/tickets/booking
requests:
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
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  virtualhost: { fqdn: museum.example.com }
  ingressClassName: private
  routes:
    - { services: [{ name: booking, port: 80 }] }
