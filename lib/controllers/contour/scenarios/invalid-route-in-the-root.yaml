# An invalid route in the root drops the whole host.
with: [contour.yaml, certificate.yaml, bystander.yaml]
findings:
  - httpproxy-route-invalid HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/tickets
    expect: { status: 404, blame: [HTTPProxy/museum/root] }
  - url: http://archive.example.com/
    expect: { status: 301 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets }] }
  routes:
    - { services: [{ name: site, port: 80 }], directResponsePolicy: { statusCode: 200 } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }] }
