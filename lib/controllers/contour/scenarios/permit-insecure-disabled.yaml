# Contour's configuration can overrule permitInsecure.
with: [services.yaml, certificate.yaml]
findings: []
requests:
  - url: http://museum.example.com/
    expect: { status: 301 }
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
    disablePermitInsecure: true
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { secretName: cert } }
  routes:
    - { services: [{ name: site, port: 80 }], permitInsecure: true }
