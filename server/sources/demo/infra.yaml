apiVersion: v1
kind: Namespace
metadata:
  name: infra
  creationTimestamp: '2025-03-05T08:49:11Z'
  labels:
    example.com/expose: internal
---
apiVersion: gateway.networking.k8s.io/v1
kind: GatewayClass
metadata:
  name: envoy
  creationTimestamp: '2025-03-07T08:26:22Z'
spec:
  controllerName: gateway.envoyproxy.io/gatewayclass-controller
---
apiVersion: gateway.networking.k8s.io/v1
kind: Gateway
metadata:
  name: public
  namespace: infra
  creationTimestamp: '2025-03-09T08:03:33Z'
spec:
  gatewayClassName: envoy
  allowedListeners:
    namespaces:
      from: Selector
      selector:
        matchLabels: { example.com/expose: public }
  listeners:
    - name: http
      protocol: HTTP
      port: 80
      hostname: '*.example.com'
    - name: https
      protocol: HTTPS
      port: 443
      hostname: '*.example.com'
      tls:
        certificateRefs:
          - name: public-tls
      allowedRoutes:
        namespaces:
          from: Selector
          selector:
            matchLabels: { example.com/expose: public }
status:
  addresses: [{ type: IPAddress, value: 203.0.113.10 }]
---
apiVersion: gateway.networking.k8s.io/v1
kind: Gateway
metadata:
  name: internal
  namespace: infra
  creationTimestamp: '2025-03-11T07:40:44Z'
spec:
  gatewayClassName: envoy
  listeners:
    - name: http
      protocol: HTTP
      port: 80
      hostname: '*.corp.example'
    - name: https
      protocol: HTTPS
      port: 443
      hostname: '*.corp.example'
      tls:
        certificateRefs:
          - name: internal-tls
      allowedRoutes:
        namespaces: { from: All }
    - name: syslog
      protocol: UDP
      port: 514
      allowedRoutes:
        namespaces: { from: All }
    - name: postgres
      protocol: TCP
      port: 5432
      allowedRoutes:
        namespaces: { from: All }
    - name: kafka
      protocol: TLS
      port: 9093
      hostname: kafka.corp.example
      tls: { mode: Passthrough }
      allowedRoutes:
        namespaces: { from: All }
status:
  addresses: [{ type: IPAddress, value: 10.20.0.10 }]
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: public-to-https
  namespace: infra
  creationTimestamp: '2025-03-13T07:17:55Z'
spec:
  parentRefs:
    - name: public
      sectionName: http
  rules:
    - filters:
        - type: RequestRedirect
          requestRedirect: { scheme: https, statusCode: 301 }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: internal-to-https
  namespace: infra
  creationTimestamp: '2025-03-15T06:55:06Z'
spec:
  parentRefs:
    - name: internal
      sectionName: http
  rules:
    - filters:
        - type: RequestRedirect
          requestRedirect: { scheme: https, statusCode: 301 }
---
apiVersion: cert-manager.io/v1
kind: ClusterIssuer
metadata:
  name: company-ca
  creationTimestamp: '2025-03-17T06:32:17Z'
spec:
  ca: { secretName: company-ca }
status:
  conditions: [{ type: Ready, status: 'True', reason: KeyPairVerified }]
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  name: public
  namespace: infra
  creationTimestamp: '2025-03-19T06:09:28Z'
spec:
  secretName: public-tls
  dnsNames: ['*.example.com']
  issuerRef: { kind: ClusterIssuer, name: company-ca }
status:
  notBefore: '2025-03-01T00:00:00Z'
  notAfter: '2045-03-01T00:00:00Z'
  conditions:
    - { type: Ready, status: 'True', reason: Ready, message: The certificate is up to date. }
---
apiVersion: v1
kind: Secret
metadata:
  name: public-tls
  namespace: infra
type: kubernetes.io/tls
data:
  tls.crt: LS0tLS1CRUdJTiBDRVJUSUZJQ0FURS0tLS0tCk1JSUJmVENDQVNTZ0F3SUJBZ0lDRUFFd0NnWUlLb1pJemowRUF3SXdHakVZTUJZR0ExVUVBd3dQUlhoaGJYQnMKWlNCRGIzSndJRU5CTUI0WERUSTFNRE13TVRBd01EQXdNRm9YRFRRMU1ETXdNVEF3TURBd01Gb3dHREVXTUJRRwpBMVVFQXd3TktpNWxlR0Z0Y0d4bExtTnZiVEJaTUJNR0J5cUdTTTQ5QWdFR0NDcUdTTTQ5QXdFSEEwSUFCSDBhClJJeUlCSFR4eGtPVFhwZ0tRWjgwUUR1WWlxaUxVcElpYXRXN2tVK2RkREtKdnA5ZVUyNFJLdDVRY3N0RW83V1MKTkIyWU1UTXVkOHh2TEY1K0YvQ2pYREJhTUJnR0ExVWRFUVFSTUErQ0RTb3VaWGhoYlhCc1pTNWpiMjB3SFFZRApWUjBPQkJZRUZCUCtueGVwUGloVHRKTlJOZlBBcmM1M3YxNmRNQjhHQTFVZEl3UVlNQmFBRkxnNUNyUjF6Q0xRCk9KTFNDQThLQ3ljZEdkWG5NQW9HQ0NxR1NNNDlCQU1DQTBjQU1FUUNJQkw0dEE1bFRSNGJBWUV6NDMzWnZWZ0YKT2o2a2x0UnkzcWxUekF4NWZCOFhBaUJ5eFczdys2THlDNkZMVjdiNEpCVnlSSHBCQzFKQUtoa2hDVzN1Z29uZwpEdz09Ci0tLS0tRU5EIENFUlRJRklDQVRFLS0tLS0K
  tls.key: bm90IGEga2V5
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  name: internal
  namespace: infra
  creationTimestamp: '2025-03-21T05:46:39Z'
spec:
  secretName: internal-tls
  dnsNames: ['*.corp.example']
  issuerRef: { kind: ClusterIssuer, name: company-ca }
status:
  notBefore: '2025-03-01T00:00:00Z'
  notAfter: '2045-03-01T00:00:00Z'
  conditions:
    - { type: Ready, status: 'True', reason: Ready, message: The certificate is up to date. }
---
apiVersion: v1
kind: Secret
metadata:
  name: internal-tls
  namespace: infra
type: kubernetes.io/tls
data:
  tls.crt: LS0tLS1CRUdJTiBDRVJUSUZJQ0FURS0tLS0tCk1JSUJnRENDQVNhZ0F3SUJBZ0lDRUFJd0NnWUlLb1pJemowRUF3SXdHakVZTUJZR0ExVUVBd3dQUlhoaGJYQnMKWlNCRGIzSndJRU5CTUI0WERUSTFNRE13TVRBd01EQXdNRm9YRFRRMU1ETXdNVEF3TURBd01Gb3dHVEVYTUJVRwpBMVVFQXd3T0tpNWpiM0p3TG1WNFlXMXdiR1V3V1RBVEJnY3Foa2pPUFFJQkJnZ3Foa2pPUFFNQkJ3TkNBQVJaCkFHWDk3Ris3WGQvNXRud0tUdldZbEhCbWdHWE9UdFpaSTJreSsvTWlvd24wZzY3SkluNGlYbXlnMjRrTmtXTnkKcFRIcW8rUGo2VjRDS2ZWWndKanpvMTB3V3pBWkJnTlZIUkVFRWpBUWdnNHFMbU52Y25BdVpYaGhiWEJzWlRBZApCZ05WSFE0RUZnUVVsaWNDNWJXTlhCZzZlYU1MRTllUXYyaVBjTlV3SHdZRFZSMGpCQmd3Rm9BVXVEa0t0SFhNCkl0QTRrdElJRHdvTEp4MFoxZWN3Q2dZSUtvWkl6ajBFQXdJRFNBQXdSUUlnRUx4UXJvT056dTNRSTZPdC9pQW4KWnNLYnp3dy9KVXcyTmRkMXYxYTlRT01DSVFDZWFJYTFock9oRWdWLzlHa3NqdUFjWXF0L2FYODhtN01MZFFodApaejF6Vnc9PQotLS0tLUVORCBDRVJUSUZJQ0FURS0tLS0tCg==
  tls.key: bm90IGEga2V5
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: envoy-gateway
  namespace: infra
  creationTimestamp: '2025-09-01T08:00:00Z'
spec:
  selector:
    matchLabels: { control-plane: envoy-gateway }
  template:
    metadata:
      labels: { control-plane: envoy-gateway }
    spec:
      containers:
        - { name: envoy-gateway, image: 'envoyproxy/gateway:v1.8.0', args: [server] }
