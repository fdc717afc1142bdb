export const GATEWAY_API = 'gateway.networking.k8s.io';

export const ROUTE_KINDS = ['HTTPRoute', 'GRPCRoute', 'TLSRoute', 'TCPRoute', 'UDPRoute'] as const;
export type RouteKind = (typeof ROUTE_KINDS)[number];

/** The core group is written as an empty string, or sometimes as `core`. */
export function isCore(ref: { group?: string; kind?: string }, kind: string): boolean {
  return (!ref.group || ref.group === 'core') && (ref.kind ?? kind) === kind;
}
