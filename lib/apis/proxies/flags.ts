import type { Workload } from '@/lib/model/workloads';
import type { Container } from '@/lib/objects/core/workloads';

/** A container's `--name=value` and `--name value` arguments, with `$(VARIABLE)` filled in. */
export function flagsOf(container: Container, workload: Workload): Map<string, string> {
  const variables = new Map(
    (container.env ?? []).map(({ name, value, valueFrom }) => [
      name,
      valueFrom?.fieldRef?.fieldPath === 'metadata.namespace' ? workload.namespace : value,
    ]),
  );
  if (!variables.has('POD_NAMESPACE')) variables.set('POD_NAMESPACE', workload.namespace);
  const words = [...(container.command ?? []), ...(container.args ?? [])].map((word) =>
    word.replace(/\$\((\w+)\)/g, (whole, name: string) => variables.get(name) ?? whole),
  );
  const flags = new Map<string, string>();
  words.forEach((word, position) => {
    const [, name, value] = /^--([\w-]+)(?:=([^]*))?$/.exec(word) ?? [];
    const next = words[position + 1];
    if (name)
      flags.set(name, value ?? (next === undefined || next.startsWith('-') ? 'true' : next));
  });
  return flags;
}

/** As Go's strconv.ParseBool reads it. */
export function parseBool(text: string | undefined): boolean | undefined {
  if (/^(1|t|T|true|TRUE|True)$/.test(text ?? '')) return true;
  return /^(0|f|F|false|FALSE|False)$/.test(text ?? '') ? false : undefined;
}

/** `namespace/name`, or a name in the given namespace. */
export function parseQualified(
  text: string,
  namespace: string,
): { namespace: string; name: string } {
  const [first = '', second] = text.split('/');
  return second === undefined ? { namespace, name: first } : { namespace: first, name: second };
}
