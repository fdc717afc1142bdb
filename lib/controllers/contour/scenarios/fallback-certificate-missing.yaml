# A host is dropped where the fallback certificate's Secret is missing.
with: [services.yaml, certificate.yaml, bystander.yaml]
findings:
  - httpproxy-root-invalid HTTPProxy/museum/root
requests:
  - url: http://museum.example.com/
    expect: { status: 404, blame: [HTTPProxy/museum/root] }
  - url: https://museum.example.com/
    expect: { outcome: unreachable }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost:
    { fqdn: museum.example.com, tls: { secretName: cert, enableFallbackCertificate: true } }
  routes:
    - { services: [{ name: site, port: 80 }], permitInsecure: true }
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
    tls: { fallback-certificate: { namespace: museum, name: gone } }
