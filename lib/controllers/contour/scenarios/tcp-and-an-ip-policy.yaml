# A host's IP policy does not hold for its tcpproxy.
with: [contour.yaml]
findings:
  - httpproxy-guard-ignored HTTPProxy/museum/root
requests:
  - url: https://museum.example.com/
    client: 203.0.113.9
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost:
    {
      fqdn: museum.example.com,
      tls: { passthrough: true },
      ipAllowPolicy: [{ cidr: 10.0.0.0/8, source: Peer }],
    }
  tcpproxy: { services: [{ name: site, port: 80 }] }
