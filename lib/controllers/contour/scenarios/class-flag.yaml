# With --ingress-class-name, an HTTPProxy without a class is passed over.
with: [services.yaml]
findings:
  - httpproxy-not-watched HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/
    expect: { backends: [{ service: museum/site }] }
  - url: http://tickets.example.com/
    expect:
      {
        status: 404,
        blame: [HTTPProxy/tickets/booking],
        afterFix: { backends: [{ service: tickets/booking }] },
      }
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
          args: [serve, '--ingress-class-name=public,partners']
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  ingressClassName: partners
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  virtualhost: { fqdn: tickets.example.com }
  routes:
    - { services: [{ name: booking, port: 80 }] }
