# An ExternalName is not followed by default.
with: [contour.yaml]
findings:
  - external-name-not-allowed HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    expect: { status: 503, blame: [HTTPProxy/museum/root] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { services: [{ name: partner, port: 80 }] }
---
apiVersion: v1
kind: Service
metadata: { name: partner, namespace: museum }
spec: { type: ExternalName, externalName: partner.example.org, ports: [{ port: 80 }] }
