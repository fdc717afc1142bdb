# A default backend is only for hosts that nothing names.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/other
    expect: { status: 404 }
  - url: http://other.example.com/
    expect: { backends: [{ service: museum/site-next }] }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: old, namespace: museum }
spec:
  ingressClassName: contour
  defaultBackend: { service: { name: site-next, port: { number: 80 } } }
  rules:
    - host: museum.example.com
      http:
        paths:
          - {
              path: /art,
              pathType: Prefix,
              backend: { service: { name: site, port: { number: 80 } } },
            }
