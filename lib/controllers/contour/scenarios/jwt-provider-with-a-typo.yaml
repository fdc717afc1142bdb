# Envoy refuses every request of a route whose provider is not among the host's.
with: [contour.yaml, certificate.yaml]
findings:
  - httpproxy-guard-ignored HTTPProxy/museum/root
requests:
  - url: https://museum.example.com/staff
    expect:
      {
        status: 403,
        blame: [HTTPProxy/museum/root],
        afterFix: { backends: [{ service: museum/site-next }] },
      }
  - url: https://museum.example.com/
    expect: { backends: [{ service: museum/site }] }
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
    - { services: [{ name: site, port: 80 }] }
    - {
        conditions: [{ prefix: /staff }],
        services: [{ name: site-next, port: 80 }],
        jwtVerificationPolicy: { require: staf },
      }
