# A healthy host, which keeps both of Envoy's ports open. It needs certificate.yaml.
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: archive, namespace: museum }
spec:
  virtualhost: { fqdn: archive.example.com, tls: { secretName: cert } }
  routes:
    - { services: [{ name: archive, port: 80 }] }
---
apiVersion: v1
kind: Service
metadata: { name: archive, namespace: museum }
spec: { ports: [{ port: 80 }] }
