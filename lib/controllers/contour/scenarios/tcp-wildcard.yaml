# An exact server name beats a wildcard.
with: [contour.yaml]
findings: []
requests:
  - url: https://tickets.example.com/
    expect: { backends: [{ service: tickets/booking }] }
  - url: https://museum.example.com/
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: any, namespace: museum }
spec:
  virtualhost: { fqdn: '*.example.com', tls: { passthrough: true } }
  tcpproxy: { services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  virtualhost: { fqdn: tickets.example.com, tls: { passthrough: true } }
  tcpproxy: { services: [{ name: booking, port: 80 }] }
