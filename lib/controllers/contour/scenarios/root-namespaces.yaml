# Roots stand only in the root namespaces, and may include from anywhere.
with: [services.yaml]
findings:
  - httpproxy-root-invalid HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/
    expect: { backends: [{ service: tickets/booking }] }
  - url: http://tickets.example.com/
    expect: { status: 404, blame: [HTTPProxy/tickets/booking] }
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
          args: [serve, '--root-namespaces=museum']
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  includes:
    - { name: child, namespace: tickets }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: child, namespace: tickets }
spec:
  routes:
    - { services: [{ name: booking, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  virtualhost: { fqdn: tickets.example.com }
  routes:
    - { services: [{ name: booking, port: 80 }] }
