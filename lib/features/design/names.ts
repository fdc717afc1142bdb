import { uniqueBy } from '@/lib/base/collections/group';
import { designersOf } from '@/lib/editing/design/designer';
import type { Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import { isKind } from '@/lib/objects/snapshot/resource';
import type { Wanted } from './wanted';

export interface Name {
  value: string;
  detail?: string;
}

const MAX_NAMES = 50;

/** The source's names that fit a field and contain what has been typed. */
export function namesFor(model: Model, wanted: Wanted, typed: string): Name[] {
  const fitting = candidates(model, wanted).filter(({ value }) => value.includes(typed));
  return uniqueBy(fitting, ({ value }) => value)
    .sort((a, b) => compareText(a.value, b.value))
    .slice(0, MAX_NAMES);
}

function candidates(model: Model, wanted: Wanted): Name[] {
  const { snapshot } = model;
  const listenersOf = (id: string) => model.fragmentOf(id)?.listeners ?? [];
  switch (wanted.type) {
    case 'name': {
      // Routes mostly attach to a Gateway in another namespace, which the detail then names.
      const isNear = (namespace: string) =>
        !namespace || namespace === wanted.namespace || wanted.kind === 'Gateway';
      return snapshot
        .ofKind(wanted.kind)
        .filter(({ namespace }) => isNear(namespace))
        .map(({ name, kind, namespace }) => ({
          value: name,
          detail: namespace ? `${kind} in ${namespace}` : kind,
        }));
    }
    case 'namespace':
      return ['Namespace', 'Service', 'Gateway']
        .flatMap((kind) => snapshot.ofKind(kind))
        .map(({ namespace, name }) => ({ value: namespace || name }));
    case 'port': {
      const service = snapshot.get(wanted.object);
      if (!service || !isKind(service, 'Service')) {
        return listenersOf(wanted.object).flatMap(({ ports, name }) =>
          ports.map((port) => ({ value: `${port}`, detail: name })),
        );
      }
      return (service.body.spec?.ports ?? []).map(({ port, name }) => ({
        value: `${port}`,
        detail: name,
      }));
    }
    case 'listener':
      return listenersOf(wanted.object).map(nameOf);
    case 'entry-point':
      return model
        .listeners()
        .filter((listener) =>
          designersOf(model).some(({ routes }) => routes?.kindsOn(model, listener).length),
        )
        .map(nameOf);
  }
}

function nameOf({ name, protocol, ports, hostname }: Listener): Name {
  return { value: name, detail: [protocol, ports[0], hostname].filter(Boolean).join(' ') };
}
