# With the fallback certificate, any server name reaches the hosts that enable it, and no others.
with: [services.yaml, certificate.yaml, bystander.yaml]
findings: []
requests:
  - url: https://other.example.com/
    headers: { host: museum.example.com }
    expect: { backends: [{ service: museum/site }] }
  - url: https://other.example.com/
    headers: { host: archive.example.com }
    expect: { status: 404, blame: [Deployment/projectcontour/contour] }
  - url: https://other.example.com/
    expect: { status: 404 }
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
    tls: { fallback-certificate: { namespace: museum, name: cert } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost:
    { fqdn: museum.example.com, tls: { secretName: cert, enableFallbackCertificate: true } }
  routes:
    - { services: [{ name: site, port: 80 }] }
