# For scenarios that bring a Contour of their own: Envoy's Service, and two Services behind it.
apiVersion: v1
kind: Service
metadata: { name: envoy, namespace: projectcontour }
spec:
  type: LoadBalancer
  selector: { app: envoy }
  ports:
    - { name: http, port: 80, targetPort: 8080 }
    - { name: https, port: 443, targetPort: 8443 }
---
apiVersion: v1
kind: Service
metadata: { name: site, namespace: museum }
spec: { ports: [{ port: 80 }] }
---
apiVersion: v1
kind: Service
metadata: { name: booking, namespace: tickets }
spec: { ports: [{ port: 80 }] }
