# With no Contour in sight, what a root refers to is taken to exist, and its class to be served.
findings: []
requests:
  - url: https://museum.example.com/
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/
    expect: { status: 301 }
  - url: https://museum.example.com/tickets
    expect: { outcome: unknown }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost:
    {
      fqdn: museum.example.com,
      tls: { secretName: certs/wildcard, clientValidation: { caSecret: certs/staff } },
      authorization: { extensionRef: { name: doorman } },
    }
  ingressClassName: private
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets }] }
  routes:
    - {
        services:
          [
            {
              name: site,
              port: 80,
              protocol: tls,
              validation: { caSecret: authority, subjectName: site },
            },
          ],
      }
