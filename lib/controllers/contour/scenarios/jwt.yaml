# A route may require a provider of its host.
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
      tls: { secretName: cert },
      jwtProviders:
        [{ name: staff, default: true, remoteJWKS: { uri: 'https://login.example.com/keys' } }],
    }
  routes:
    - { services: [{ name: site, port: 80 }], jwtVerificationPolicy: { require: staff } }
