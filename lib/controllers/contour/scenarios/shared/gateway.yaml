apiVersion: gateway.networking.k8s.io/v1
kind: GatewayClass
metadata: { name: main }
spec:
  controllerName: projectcontour.io/gateway-controller
---
apiVersion: gateway.networking.k8s.io/v1
kind: Gateway
metadata: { name: door, namespace: library }
spec:
  gatewayClassName: main
  listeners: [{ name: http, port: 80, protocol: HTTP }]
---
apiVersion: v1
kind: Service
metadata: { name: catalog, namespace: library }
spec:
  ports: [{ name: http, port: 80 }]
---
apiVersion: v1
kind: Service
metadata: { name: loans, namespace: library }
spec:
  ports: [{ name: http, port: 80 }]
