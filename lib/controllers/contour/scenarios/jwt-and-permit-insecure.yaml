# No JWT is asked for on plain HTTP.
with: [contour.yaml, certificate.yaml]
findings:
  - auth-bypass HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/
    expect: { backends: [{ service: tickets/booking }] }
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
  includes:
    - { name: booking, namespace: tickets }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }], permitInsecure: true }
