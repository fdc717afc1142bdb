# A Service can set one of Contour's default headers anew, but only a route can remove it.
with: [services.yaml]
findings: []
requests:
  - url: http://museum.example.com/a
    headers: { x-debug: 1 }
    expect: { request: { headers: { x-edge: contour }, absentHeaders: [x-debug] } }
  - url: http://museum.example.com/b
    expect: { request: { headers: { x-edge: own } } }
  - url: http://museum.example.com/c
    expect: { request: { headers: { x-edge: contour } } }
  - url: http://museum.example.com/d
    expect: { request: { absentHeaders: [x-edge] } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: contour, namespace: projectcontour }
spec:
  selector: { matchLabels: { app: contour } }
  template:
    metadata: { labels: { app: contour } }
    spec:
      containers:
        - name: contour
          image: ghcr.io/projectcontour/contour:v1.33.0
          args: [serve, --config-path=/config/contour.yaml]
          volumeMounts: [{ name: config, mountPath: /config }]
      volumes: [{ name: config, configMap: { name: contour } }]
---
apiVersion: v1
kind: ConfigMap
metadata: { name: contour, namespace: projectcontour }
data:
  contour.yaml: |
    policy: { request-headers: { set: { x-edge: contour }, remove: [x-debug] } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { conditions: [{ prefix: /a }], services: [{ name: site, port: 80 }] }
    - {
        conditions: [{ prefix: /b }],
        services:
          [{ name: site, port: 80, requestHeadersPolicy: { set: [{ name: x-edge, value: own }] } }],
      }
    - {
        conditions: [{ prefix: /c }],
        services: [{ name: site, port: 80, requestHeadersPolicy: { remove: [x-edge] } }],
      }
    - {
        conditions: [{ prefix: /d }],
        services: [{ name: site, port: 80 }],
        requestHeadersPolicy: { remove: [x-edge] },
      }
