# A host with an authority for client certificates is served.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: https://museum.example.com/
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/
    expect: { status: 301 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost:
    {
      fqdn: museum.example.com,
      tls: { secretName: cert, clientValidation: { caSecret: authority } },
    }
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: v1
kind: Secret
metadata: { name: authority, namespace: museum }
stringData: { ca.crt: placeholder }
