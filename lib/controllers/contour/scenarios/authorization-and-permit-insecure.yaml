# The host's authorization server is not asked on plain HTTP.
with: [contour.yaml, certificate.yaml]
findings:
  - auth-bypass HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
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
    - { services: [{ name: site, port: 80 }], permitInsecure: true }
---
apiVersion: projectcontour.io/v1alpha1
kind: ExtensionService
metadata: { name: doorman, namespace: museum }
spec: { services: [{ name: site-next, port: 80 }] }
