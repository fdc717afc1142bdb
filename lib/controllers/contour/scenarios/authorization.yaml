# A route that switches authorization off may permit plain HTTP.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: https://museum.example.com/
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/open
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
      authorization: { extensionRef: { name: doorman } },
    }
  routes:
    - { services: [{ name: site, port: 80 }] }
    - {
        conditions: [{ prefix: /open }],
        services: [{ name: site, port: 80 }],
        permitInsecure: true,
        authPolicy: { disabled: true },
      }
---
apiVersion: projectcontour.io/v1alpha1
kind: ExtensionService
metadata: { name: doorman, namespace: museum }
spec: { services: [{ name: site-next, port: 80 }] }
