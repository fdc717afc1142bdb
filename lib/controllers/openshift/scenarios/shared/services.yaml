# The router needs no object of its own.
---
apiVersion: v1
kind: Service
metadata: { name: catalog, namespace: library }
spec: { ports: [{ name: http, port: 80 }] }
---
apiVersion: v1
kind: Service
metadata: { name: loans, namespace: library }
spec: { ports: [{ name: http, port: 80 }] }
---
apiVersion: v1
kind: Service
metadata: { name: staff, namespace: library }
spec: { ports: [{ name: http, port: 80 }] }
