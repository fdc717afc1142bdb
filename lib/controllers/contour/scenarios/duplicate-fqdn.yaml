# Two roots with one host are both dropped, whatever their case.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - httpproxy-duplicate-fqdn HTTPProxy/museum/root
  - httpproxy-duplicate-fqdn HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/
    expect: { status: 404, blame: [HTTPProxy/museum/root, HTTPProxy/tickets/booking] }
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
  virtualhost: { fqdn: Museum.example.com }
  routes:
    - { conditions: [{ prefix: /tickets }], services: [{ name: booking, port: 80 }] }
