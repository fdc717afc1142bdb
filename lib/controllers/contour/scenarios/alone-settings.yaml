# A Contour that is out of sight may follow an ExternalName, and have a fallback certificate.
findings: []
requests:
  - url: https://museum.example.com/
    expect: { backends: [{ service: museum/partner }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost:
    { fqdn: museum.example.com, tls: { secretName: cert, enableFallbackCertificate: true } }
  routes:
    - { services: [{ name: partner, port: 80 }] }
---
apiVersion: v1
kind: Service
metadata: { name: partner, namespace: museum }
spec: { type: ExternalName, externalName: partner.example.org, ports: [{ port: 80 }] }
