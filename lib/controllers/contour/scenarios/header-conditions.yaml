# Each sort of header condition.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/a
    headers: { x-lang: de-CH }
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/a
    headers: { x-lang: de-ch }
    expect: { status: 404 }
  - url: http://museum.example.com/b
    headers: { x-lang: DE }
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/c
    headers: { x-lang: fr }
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/c
    headers: { x-lang: fra }
    expect: { status: 404 }
  - url: http://museum.example.com/d
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/d
    headers: { x-lang: de }
    expect: { status: 404 }
  - url: http://museum.example.com/e
    method: POST
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/e
    expect: { status: 404 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        conditions: [{ prefix: /a }, { header: { name: x-lang, contains: CH } }],
        services: [{ name: site, port: 80 }],
      }
    - {
        conditions: [{ prefix: /b }, { header: { name: x-lang, exact: de, ignoreCase: true } }],
        services: [{ name: site, port: 80 }],
      }
    - {
        conditions: [{ prefix: /c }, { header: { name: x-lang, regex: '[a-z]{2}' } }],
        services: [{ name: site, port: 80 }],
      }
    - {
        conditions: [{ prefix: /d }, { header: { name: x-lang, notpresent: true } }],
        services: [{ name: site, port: 80 }],
      }
    - {
        conditions: [{ prefix: /e }, { header: { name: ':method', exact: POST } }],
        services: [{ name: site, port: 80 }],
      }
