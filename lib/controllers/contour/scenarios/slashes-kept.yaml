# With disableMergeSlashes, dots are still resolved.
with: [services.yaml]
findings: []
requests:
  - url: http://museum.example.com//tickets
    expect: { backends: [{ service: museum/site }], request: { path: '//tickets' } }
  - url: http://museum.example.com/x/../tickets
    expect: { backends: [{ service: tickets/booking }], request: { path: '/tickets' } }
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
    disableMergeSlashes: true
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: booking, namespace: tickets, conditions: [{ prefix: /tickets }] }
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }] }
