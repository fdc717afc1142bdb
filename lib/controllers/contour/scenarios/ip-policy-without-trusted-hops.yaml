# X-Forwarded-For is not believed by default.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/
    client: 203.0.113.9
    headers: { x-forwarded-for: 10.1.2.3 }
    expect: { status: 403 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        services: [{ name: site, port: 80 }],
        ipAllowPolicy: [{ cidr: 10.0.0.0/8, source: Remote }],
      }
