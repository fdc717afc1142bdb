# force-ssl-redirect holds for an Ingress without tls too.
with: [contour.yaml, certificate.yaml]
findings: []
requests:
  - url: http://museum.example.com/art
    expect: { status: 301 }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com, tls: { secretName: cert } }
  routes:
    - { services: [{ name: site, port: 80 }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {
    name: old,
    namespace: museum,
    annotations: { ingress.kubernetes.io/force-ssl-redirect: 'true' },
  }
spec:
  ingressClassName: contour
  rules:
    - host: museum.example.com
      http:
        paths:
          - {
              path: /art,
              pathType: Prefix,
              backend: { service: { name: site-next, port: { number: 80 } } },
            }
