export type FieldPath = readonly (string | number)[];

const PLAIN_KEY = /^[A-Za-z_$][\w$-]*$/;
const SEGMENT = /\[(\d+)\]|\[("(?:[^"\\]|\\.)*")\]|([^.[\]]+)/g;

/** `spec.rules[0].matches`, or `metadata.annotations["example.com/key"]`. */
export function formatField(path: FieldPath): string {
  return path
    .map((segment, position) => {
      if (typeof segment === 'number') return `[${segment}]`;
      if (!PLAIN_KEY.test(segment)) return `[${JSON.stringify(segment)}]`;
      return position ? `.${segment}` : segment;
    })
    .join('');
}

export function parseField(field: string): FieldPath {
  return [...field.matchAll(SEGMENT)].map(([, index, quoted, plain = '']) => {
    if (index) return Number(index);
    return quoted ? String(JSON.parse(quoted)) : plain;
  });
}

export function annotationField(key: string): string {
  return formatField(['metadata', 'annotations', key]);
}

export function isInside(field: string, outer: string): boolean {
  return field.startsWith(`${outer}.`) || field.startsWith(`${outer}[`);
}
