export const TRAEFIK_INGRESS_CONTROLLER = 'traefik.io/ingress-controller';
export const TRAEFIK_GATEWAY_CONTROLLER = 'traefik.io/gateway-controller';
export const ANNOTATION_PREFIX = 'traefik.ingress.kubernetes.io/';
export const CRD_SUFFIX = '@kubernetescrd';

/** The name under which Traefik knows one of its objects: `shop-strip`. Dots become dashes too. */
export function internalName(namespace: string, name: string): string {
  return `${namespace}-${name}`.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '');
}

export const IMAGE = /(^|\/|mirrored-library-|library-)traefik$|(^|\/)traefik-hub$/;
