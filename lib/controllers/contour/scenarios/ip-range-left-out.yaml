# An invalid range before a valid one is left out, and the route is served.
with: [contour.yaml]
findings:
  - httpproxy-guard-ignored HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    client: 10.1.2.3
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/
    client: 203.0.113.9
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
        ipDenyPolicy: [{ cidr: 10.0.0.0/33, source: Peer }, { cidr: 203.0.113.0/24, source: Peer }],
      }
