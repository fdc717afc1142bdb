# Without a flag, Contour takes no class and the class contour. The annotation beats the field.
with: [contour.yaml]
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
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  ingressClassName: contour
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata:
  { name: booking, namespace: tickets, annotations: { kubernetes.io/ingress.class: private } }
spec:
  virtualhost: { fqdn: tickets.example.com }
  ingressClassName: contour
  routes:
    - { services: [{ name: booking, port: 80 }] }
