# The 502 for a missing include is not redirected to HTTPS first.
with: [contour.yaml, certificate.yaml]
findings:
  - httpproxy-include-not-found HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/tickets
    expect: { status: 502 }
  - url: https://museum.example.com/tickets
    expect: { status: 502 }
  - url: http://museum.example.com/
    expect: { status: 301 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { secretName: cert } }
  includes:
    - { name: gone, namespace: tickets, conditions: [{ prefix: /tickets }] }
  routes:
    - { services: [{ name: site, port: 80 }] }
