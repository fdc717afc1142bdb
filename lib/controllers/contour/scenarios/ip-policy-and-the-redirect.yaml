# The host's IP policy comes before the redirect to HTTPS, and a route's after it.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: http://museum.example.com/
    client: 192.0.2.1
    expect: { status: 403 }
  - url: http://museum.example.com/
    client: 203.0.113.9
    expect: { status: 301 }
  - url: https://museum.example.com/
    client: 203.0.113.9
    expect: { status: 403 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost:
    {
      fqdn: museum.example.com,
      tls: { secretName: cert },
      ipDenyPolicy: [{ cidr: 192.0.2.0/24, source: Peer }],
    }
  routes:
    - { services: [{ name: site, port: 80 }], ipAllowPolicy: [{ cidr: 10.0.0.0/8, source: Peer }] }
