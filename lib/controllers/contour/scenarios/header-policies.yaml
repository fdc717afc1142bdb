# A route's header policy has the last word over a Service's.
with: [contour.yaml]
findings: []
requests:
  - url: http://museum.example.com/
    headers: { x-debug: 1, x-a: client }
    expect:
      {
        backends: [{ service: museum/site }],
        request: { headers: { x-a: route, x-b: site }, absentHeaders: [x-debug] },
        responseHeaders: { x-from: museum },
      }
---
apiVersion: projectcontour.io/v1
kind: HTTPProxy
metadata: { name: root, namespace: museum }
spec:
  virtualhost: { fqdn: museum.example.com }
  routes:
    - {
        services:
          [
            {
              name: site,
              port: 80,
              requestHeadersPolicy:
                {
                  set:
                    [{ name: x-a, value: service }, { name: x-b, value: '%CONTOUR_SERVICE_NAME%' }],
                },
            },
          ],
        requestHeadersPolicy: { set: [{ name: x-a, value: route }], remove: [x-debug] },
        responseHeadersPolicy: { set: [{ name: x-from, value: '%CONTOUR_NAMESPACE%' }] },
      }
