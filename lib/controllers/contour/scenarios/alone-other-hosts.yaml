# Nothing is known of a host that the files do not name.
findings: []
requests:
  - url: http://other.example.com/
    expect: { outcome: unknown }
  - url: https://other.example.com/
    expect: { outcome: unknown }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { secretName: cert } }
  routes:
    - { services: [{ name: site, port: 80 }] }
