# A redirect keeps what it does not name, and its prefix is replaced as plain text.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/a/1?x=1
    expect: { status: 302, location: 'http://new.example.com/a/1?x=1' }
  - url: http://museum.example.com/b/1?x=1
    expect: { status: 301, location: 'https://new.example.com:8443/home?x=1' }
  - url: http://museum.example.com/c/1
    expect: { status: 302, location: 'http://museum.example.com/new//1' }
  - url: http://museum.example.com/d/12?x=1
    expect: { status: 302, location: 'http://museum.example.com/new?x=1' }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { conditions: [{ prefix: /a }], requestRedirectPolicy: { hostname: new.example.com } }
    - {
        conditions: [{ prefix: /b }],
        requestRedirectPolicy:
          { scheme: https, hostname: new.example.com, port: 8443, path: /home, statusCode: 301 },
      }
    - { conditions: [{ prefix: /c }], requestRedirectPolicy: { prefix: /new/ } }
    - { conditions: [{ regex: '/d/[0-9]+' }], requestRedirectPolicy: { prefix: /new } }
