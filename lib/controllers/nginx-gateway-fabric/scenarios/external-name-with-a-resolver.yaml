# With a DNS resolver, an ExternalName is followed.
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
apiVersion: gateway.nginx.org/v1alpha2
kind: NginxProxy
metadata: { name: settings, namespace: library }
spec:
  dnsResolver: { addresses: [{ type: IPAddress, value: '10.96.0.10' }] }
---
apiVersion: gateway.networking.k8s.io/v1
kind: Gateway
metadata: { name: resolving, namespace: library }
spec:
  gatewayClassName: main
  infrastructure: { parametersRef: { group: gateway.nginx.org, kind: NginxProxy, name: settings } }
  listeners: [{ name: http, port: 80, protocol: HTTP }]
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: site, namespace: library }
spec:
  parentRefs: [{ name: resolving }]
  hostnames: [library.example]
  rules:
    - { matches: [{ path: { value: '/' } }], backendRefs: [{ name: archive, port: 80 }] }
