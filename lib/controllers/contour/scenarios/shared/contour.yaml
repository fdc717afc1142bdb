# A Contour with its default settings, and two Services in each of two namespaces.
apiVersion: apps/v1
kind: Deployment
metadata: { name: contour, namespace: projectcontour }
spec:
  selector: { matchLabels: { app: contour } }
  template:
    metadata: { labels: { app: contour } }
    spec:
      containers:
        - { name: contour, image: 'ghcr.io/projectcontour/contour:v1.33.0', args: [serve] }
---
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
metadata: { name: site-next, namespace: museum }
spec: { ports: [{ port: 80 }] }
---
apiVersion: v1
kind: Service
metadata: { name: booking, namespace: tickets }
spec: { ports: [{ port: 80 }] }
---
apiVersion: v1
kind: Service
metadata: { name: refunds, namespace: tickets }
spec: { ports: [{ port: 80 }] }
