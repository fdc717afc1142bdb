# With no weights the split is even. Once one is set, a Service without gets nothing.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/a
    expect:
      {
        backends: [{ service: museum/site, share: 0.5 }, { service: museum/site-next, share: 0.5 }],
      }
  - url: http://museum.example.com/b
    expect:
      {
        backends:
          [{ service: museum/site, share: 0.75 }, { service: museum/site-next, share: 0.25 }],
      }
  - url: http://museum.example.com/c
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        conditions: [{ prefix: /a }],
        services: [{ name: site, port: 80 }, { name: site-next, port: 80 }],
      }
    - {
        conditions: [{ prefix: /b }],
        services: [{ name: site, port: 80, weight: 3 }, { name: site-next, port: 80, weight: 1 }],
      }
    - {
        conditions: [{ prefix: /c }],
        services: [{ name: site, port: 80, weight: 1 }, { name: site-next, port: 80 }],
      }
