/** Major, minor and patch. */
export type Version = readonly [number, number, number];

/** The releases that are held to the real program. */
export const NEWEST_V3: Version = [3, 7, 1];
export const NEWEST_V2: Version = [2, 11, 2];

/** From an image's tag. A part that it leaves out is the newest. */
export function versionOf(tag = ''): Version | undefined {
  const [, major, minor = 99, patch = 99] =
    /^v?(\d)(?:\.(\d+))?(?:\.(\d+))?(?![\da-f])/.exec(tag) ?? [];
  return major ? [Number(major), Number(minor), Number(patch)] : undefined;
}

export function since(version: Version, major: number, minor = 0, patch = 0): boolean {
  return (version[0] - major || version[1] - minor || version[2] - patch) >= 0;
}

/** Whether it cleans `//` and `..` from a path before it routes. */
export function sanitizesPaths(version: Version): boolean {
  return since(version, 3) ? since(version, 3, 3, 6) : since(version, 2, 11, 24);
}

/** Whether it notices a TraefikService that leads back to itself. Before, it follows one for ever. */
export function detectsServiceCycles(version: Version): boolean {
  return since(version, 3) ? since(version, 3, 6, 8) : since(version, 2, 11, 36);
}

/** Whether a service such as `noop@internal` may be one part of a balancer or a mirroring. */
export function nestsInternalServices(version: Version): boolean {
  return since(version, 3) ? since(version, 3, 2, 1) : since(version, 2, 11, 14);
}

/** The API groups in which it looks for its own kinds, the preferred one first. */
export function groupsOf(version: Version): string[] {
  if (since(version, 3)) return ['traefik.io'];
  return since(version, 2, 10) ? ['traefik.io', 'traefik.containo.us'] : ['traefik.containo.us'];
}
