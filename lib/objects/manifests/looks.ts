/** Whether a text holds Kubernetes objects, in YAML or JSON, without reading it. */
export function looksLikeManifests(text: string): boolean {
  return /\bapiVersion"?\s*:|^kind: .*\n/m.test(text);
}
