# 1.8.0 has no check for an ExternalName.
with: [gateway.yaml]
findings: []
requests:
  - url: http://library.example/
    expect: { backends: [{ service: library/archive }] }
---
apiVersion: v1
kind: Service
metadata: { name: archive, namespace: library }
spec:
  ports: [{ name: http, port: 80 }]
  type: ExternalName
  externalName: archive.example
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: controller, namespace: library }
spec:
  selector: { matchLabels: { app: controller } }
  template:
    {
      metadata: { labels: { app: controller } },
      spec: { containers: [{ name: controller, image: 'envoyproxy/gateway:v1.8.0' }] },
    }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: [library.example]
  rules:
    - { matches: [{ path: { value: '/' } }], backendRefs: [{ name: archive, port: 80 }] }
