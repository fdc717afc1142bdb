# Roots of two classes may share a host, since each may have a Contour of its own.
findings:
  - host-on-several-doors HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    via: IngressClass/public
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/
    via: IngressClass/private
    expect: { backends: [{ service: tickets/booking }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  ingressClassName: public
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: staff, namespace: tickets }
spec:
  virtualhost: { fqdn: museum.example.com }
  ingressClassName: private
  includes:
    - { name: booking }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }] }
