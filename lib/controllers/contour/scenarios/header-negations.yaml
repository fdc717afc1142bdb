# A negation fails for a missing header, unless that is treated as empty.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/a
    expect: { status: 404 }
  - url: http://museum.example.com/a
    headers: { x-lang: fr }
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/a
    headers: { x-lang: de }
    expect: { status: 404 }
  - url: http://museum.example.com/b
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/b
    headers: { x-lang: de-CH }
    expect: { status: 404 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        conditions: [{ prefix: /a }, { header: { name: x-lang, notexact: de } }],
        services: [{ name: site, port: 80 }],
      }
    - {
        conditions:
          [
            { prefix: /b },
            { header: { name: x-lang, notcontains: de, treatMissingAsEmpty: true } },
          ],
        services: [{ name: site, port: 80 }],
      }
