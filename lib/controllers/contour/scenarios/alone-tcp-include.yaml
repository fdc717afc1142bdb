# A tcpproxy's include may be out of sight.
findings: []
requests:
  - url: https://museum.example.com/
    expect: { outcome: unknown }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { passthrough: true } }
  tcpproxy: { include: { name: booking, namespace: tickets } }
