# An included HTTPProxy of another class counts as missing.
with: [contour.yaml]
findings:
  - httpproxy-include-not-found HTTPProxy/museum/root
  - httpproxy-not-watched HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/tickets
    expect: { status: 502, afterFix: { backends: [{ service: tickets/booking }] } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets }] }
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  ingressClassName: private
  routes:
    - { services: [{ name: booking, port: 80 }] }
