# Self-signed for example.com and *.example.com. Its key was not kept.
apiVersion: v1
kind: Secret
metadata: { name: cert, namespace: museum }
type: kubernetes.io/tls
stringData:
  tls.key: placeholder
  tls.crt: |
    -----BEGIN CERTIFICATE-----
    MIIBsjCCAVigAwIBAgIUYaeRk1JiH7Ht/drJA8twoGgnWCAwCgYIKoZIzj0EAwIw
    GjEYMBYGA1UEAwwPRXhhbXBsZSBUZXN0IENBMCAXDTI2MTIyNTAzMTY1N1oYDzIx
    MjYxMjAxMDMxNjU3WjAaMRgwFgYDVQQDDA9FeGFtcGxlIFRlc3QgQ0EwWTATBgcq
    hkjOPQIBBggqhkjOPQMBBwNCAARmCS1Ji1b5lFkstBtHO0JdYs1CJIJcFEW39FqM
    V8H+RPXOATqwDJ44O8fxHwd3Pzqvx55dL2/CeN91SvNeVnfPo3oweDAdBgNVHQ4E
    FgQUF5KpzoQMYyBxJPDejNnofKmYn/EwHwYDVR0jBBgwFoAUF5KpzoQMYyBxJPDe
    jNnofKmYn/EwDwYDVR0TAQH/BAUwAwEB/zAlBgNVHREEHjAcggtleGFtcGxlLmNv
    bYINKi5leGFtcGxlLmNvbTAKBggqhkjOPQQDAgNIADBFAiEA5F+O/jMHU0AOqs5O
    lH+LH8mma8IYSMJbVBrjqJcmHtICIBKIqdVY7V2orIdVrZGEKNm1lrL1MOfmgDwY
    WE6AE36a
    -----END CERTIFICATE-----
