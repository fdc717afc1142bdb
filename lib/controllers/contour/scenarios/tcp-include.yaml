# A tcpproxy can be another HTTPProxy's, which is then no orphan.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: https://museum.example.com/
    expect: { backends: [{ service: tickets/booking }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { secretName: cert } }
  tcpproxy: { include: { name: booking, namespace: tickets } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  tcpproxy: { services: [{ name: booking, port: 80 }] }
