# Only four values of appProtocol are known.
with: [gateway.yaml]
findings: [app-protocol-unsupported HTTPRoute/library/site]
requests:
  - url: http://library.example/a
    expect: { status: 500 }
  - url: http://library.example/b
    expect: { backends: [{ service: library/plain }] }
---
apiVersion: v1
kind: Service
metadata: { name: rpc, namespace: library }
spec:
  ports: [{ port: 80, appProtocol: grpc }]
---
apiVersion: v1
kind: Service
metadata: { name: plain, namespace: library }
spec:
  ports: [{ port: 80, appProtocol: kubernetes.io/h2c }]
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: door }]
  hostnames: [library.example]
  rules:
    - { matches: [{ path: { value: '/a' } }], backendRefs: [{ name: rpc, port: 80 }] }
    - { matches: [{ path: { value: '/b' } }], backendRefs: [{ name: plain, port: 80 }] }
