apiVersion: apps/v1
kind: Deployment
metadata:
  name: contour
  namespace: infra
spec:
  replicas: 2
  selector: { matchLabels: { app: contour } }
  template:
    metadata: { labels: { app: contour } }
    spec:
      containers:
        - name: contour
          image: ghcr.io/projectcontour/contour:v1.33.0
          args: [serve, --incluster, --ingress-class-name=contour, --envoy-service-namespace=infra]
---
apiVersion: v1
kind: Service
metadata:
  name: envoy
  namespace: infra
  creationTimestamp: '2025-09-20T08:12:44Z'
spec:
  type: LoadBalancer
  selector: { app: envoy }
  ports:
    - { name: http, port: 80, targetPort: 8080 }
    - { name: https, port: 443, targetPort: 8443 }
status:
  loadBalancer:
    ingress: [{ ip: 203.0.113.60 }]
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata:
  name: partners
  namespace: content
  creationTimestamp: '2025-09-21T10:03:12Z'
spec:
  ingressClassName: contour
  virtualhost:
    fqdn: partners.example.org
    ipAllowPolicy:
      - { cidr: 198.51.100.0/24, source: Peer }
  includes:
    - name: partner-catalog
      namespace: api
      conditions: [{ prefix: /catalog }]
  routes:
    - services: [{ name: help, port: 80 }]
status:
  currentStatus: valid
  conditions:
    - { type: Valid, status: 'True', reason: Valid, message: Valid HTTPProxy }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata:
  name: partner-catalog
  namespace: api
  creationTimestamp: '2025-09-21T10:05:40Z'
spec:
  ingressClassName: contour
  routes:
    - conditions: [{ prefix: /v1 }]
      pathRewritePolicy:
        replacePrefix: [{ replacement: / }]
      services: [{ name: catalog, port: 80 }]
status:
  currentStatus: valid
  conditions:
    - { type: Valid, status: 'True', reason: Valid, message: Valid HTTPProxy }
