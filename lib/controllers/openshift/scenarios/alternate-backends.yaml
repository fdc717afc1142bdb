# Alternate backends share the traffic by weight.
with: [services.yaml]
findings: []
requests:
  - url: http://library.example/
    expect:
      {
        backends:
          [{ service: library/catalog, share: 0.75 }, { service: library/staff, share: 0.25 }],
      }
---
apiVersion: route.openshift.io/v1
kind: Route
metadata: { name: site, namespace: library }
spec:
  host: library.example
  to: { name: catalog, weight: 3 }
  alternateBackends: [{ name: staff, weight: 1 }]
