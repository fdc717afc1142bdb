# Of two regexes of one length, the one that sorts later wins.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/a/b
    expect: { backends: [{ service: museum/site }] }
  - url: http://museum.example.com/x/b
    expect: { backends: [{ service: museum/site-next }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { conditions: [{ regex: '/a/.' }], services: [{ name: site, port: 80 }] }
    - { conditions: [{ regex: '/./b' }], services: [{ name: site-next, port: 80 }] }
