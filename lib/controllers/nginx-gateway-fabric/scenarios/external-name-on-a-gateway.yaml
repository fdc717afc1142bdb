# An ExternalName is refused by default.
with: [gateway.yaml]
findings: [external-name-not-allowed HTTPRoute/library/site]
requests:
  - url: http://library.example/old
    expect: { status: 500 }
  - url: http://library.example/
    expect: { backends: [{ service: library/catalog }] }
---
apiVersion: v1
kind: Service
metadata: { name: archive, namespace: library }
spec:
  ports: [{ name: http, port: 80 }]
  type: ExternalName
  externalName: archive.example
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: [library.example]
  rules:
    - { matches: [{ path: { value: '/old' } }], backendRefs: [{ name: archive, port: 80 }] }
    - { matches: [{ path: { value: '/' } }], backendRefs: [{ name: catalog, port: 80 }] }
