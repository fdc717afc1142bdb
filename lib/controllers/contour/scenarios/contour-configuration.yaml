# A ContourConfiguration gives the classes and settings.
with: [services.yaml, certificate.yaml]
findings:
  - httpproxy-not-watched HTTPProxy/tickets/booking
requests:
  - url: http://museum.example.com/
    expect: { status: 301 }
  - url: https://museum.example.com/
    expect: { backends: [{ service: museum/partner }], request: { headers: { x-edge: contour } } }
  - url: http://tickets.example.com/
    expect: { status: 404 }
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
          args: [serve, '--contour-config-name=main']
---
apiVersion: projectcontour.io/v1alpha1
kind: ContourConfiguration
metadata: { name: main, namespace: projectcontour }
spec:
  ingress: { classNames: [public] }
  httpproxy: { disablePermitInsecure: true }
  enableExternalNameService: true
  policy: { requestHeaders: { set: { x-edge: contour } } }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { secretName: cert } }
  ingressClassName: public
  routes:
    - { services: [{ name: partner, port: 80 }], permitInsecure: true }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: booking, namespace: tickets }
spec:
  virtualhost: { fqdn: tickets.example.com }
  routes:
    - { services: [{ name: booking, port: 80 }] }
---
apiVersion: v1
kind: Service
metadata: { name: partner, namespace: museum }
spec: { type: ExternalName, externalName: partner.example.org, ports: [{ port: 80 }] }
