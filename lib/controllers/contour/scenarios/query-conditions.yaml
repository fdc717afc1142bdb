# Each sort of query condition. Only the first value of a parameter counts.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/a?q=monet
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/a?q=x&q=monet
    expect: { status: 404 }
  - url: http://museum.example.com/b?q=a.PNG
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/b?q=a.png.x
    expect: { status: 404 }
  - url: http://museum.example.com/c?q
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/c
    expect: { status: 404 }
  - url: http://museum.example.com/d?q=12
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/d?q=12x
    expect: { status: 404 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        conditions: [{ prefix: /a }, { queryParameter: { name: q, prefix: mo } }],
        services: [{ name: site, port: 80 }],
      }
    - {
        conditions:
          [{ prefix: /b }, { queryParameter: { name: q, suffix: .png, ignoreCase: true } }],
        services: [{ name: site, port: 80 }],
      }
    - {
        conditions: [{ prefix: /c }, { queryParameter: { name: q, present: true } }],
        services: [{ name: site, port: 80 }],
      }
    - {
        conditions: [{ prefix: /d }, { queryParameter: { name: q, regex: '[0-9]+' } }],
        services: [{ name: site, port: 80 }],
      }
