# An HTTPProxy's route on / overwrites an Ingress's.
with: [contour.yaml]
findings:
  - route-conflict Ingress/museum/old
requests:
  - url: http://museum.example.com/art
    expect: { backends: [{ service: museum/site }] }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: old, namespace: museum }
spec:
  ingressClassName: contour
  rules:
    - host: museum.example.com
      http:
        paths:
          - {
              path: /,
              pathType: Prefix,
              backend: { service: { name: site-next, port: { number: 80 } } },
            }
