const FOR_A_CONTROLLER =
  /ingress\.|\.ingress|router\.openshift|haproxy|nginx|traefik|konghq|projectcontour|apisix|networking\.gke|cloud\.google/;

/** Other annotations are for people and deployment tools. */
export function isForAController(key: string): boolean {
  return FOR_A_CONTROLLER.test(key) && !key.startsWith('external-dns.');
}

/** Whether a setting turns on a firewall or a block list, which turn some clients away from a public route. */
export function isProtection(key: string, value: string): boolean {
  return (
    /enable-(owasp-)?modsecurity|modsecurity-snippet|owasp|waf|app-?protect|shield|^block-/.test(
      key,
    ) && !/^(false|none|)$/i.test(value)
  );
}
