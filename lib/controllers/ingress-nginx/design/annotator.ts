import { type Annotator, isRegex } from '@/lib/apis/ingress/design/annotator';
import { companion, setApart } from '@/lib/apis/ingress/design/companion';
import { entriesOf, type Entry } from '@/lib/apis/ingress/paths';
import { unique } from '@/lib/base/collections/group';
import { FIRST_PERCENT } from '@/lib/editing/design/backends';
import { HEADER, type Site } from '@/lib/editing/design/editor';
import { beyond, isUnder } from '@/lib/editing/design/paths';
import { refuse } from '@/lib/editing/design/plan';
import { ANY_HOST } from '@/lib/model/hostname';
import { label } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import { forNginx, nginxIngress } from './redirect';
import { capturing, headOf, sparing, stemOf } from './regex-paths';

export const annotator: Annotator = {
  canary(site, ingress, entries, by) {
    const { model } = site;
    const other = site.ways
      .flatMap(({ rule }) =>
        model.rulesOf(rule.route).filter(({ origin }) => origin.field === rule.origin.field),
      )
      .flatMap(({ backends }) => backends.flatMap(({ through = [] }) => through))
      .find((id) => id.startsWith('Ingress/'));
    if (other)
      refuse(
        `ingress-nginx takes one canary for a path, and ${label(other)} is that already. Edit it instead.`,
      );
    const choice =
      by === 'weight'
        ? { 'canary-weight': `${FIRST_PERCENT}` }
        : { 'canary-by-header': HEADER.name, 'canary-by-header-value': HEADER.value };
    return [
      companion(site, ingress, 'canary', entries, forNginx({ canary: 'true', ...choice }), true),
    ];
  },
  strip(site, ingress, prefix, moved, entries) {
    const { model } = site;
    const captured = entries.map((entry): Entry => {
      if (isRegex(entry, stemOf(entry)))
        refuse(`A prefix can't be stripped from the regex ${entry.path}.`);
      const from = (head: string) =>
        capturing(head, beyond(stemOf(entry), prefix), entry.type === 'Exact');
      const isStaying = ({ origin }: Entry) =>
        origin.object !== ingress.id || !moved.some((each) => each.origin.field === origin.field);
      const inner = entry.type === 'Exact' ? [] : entriesWithin(site, entry).filter(isStaying);
      // ingress-nginx tries the longest path first, and the regex is longer than what it replaces.
      const outranks = inner.some(({ path }) => path.length <= from(prefix).length);
      // A lookahead that can't be run here can't be proved either. The starter then warns.
      const path = from(outranks && model.runtime.backtrack ? sparing(prefix, inner) : prefix);
      return { ...entry, path, type: 'ImplementationSpecific' };
    });
    return setApart(
      site,
      ingress,
      'strip',
      moved,
      captured,
      forNginx({ 'use-regex': 'true', 'rewrite-target': '/$2' }),
    );
  },
  password: (_site, _ingress, secret) => ({
    annotations: forNginx({ 'auth-type': 'basic', 'auth-secret': secret }),
    edits: [],
  }),
  redirector: nginxIngress,
  capturing: {
    stemOf,
    narrowed: (entry, path) => capturing(headOf(entry), beyond(path, stemOf(entry)), false),
  },
};

/** The plain paths within this one, of any Ingress that serves its host at this front door. */
function entriesWithin({ model, ways }: Site, outer: Entry): Entry[] {
  const origins = model
    .rulesForHost(outer.host || ANY_HOST)
    .filter(({ door, fault }) => door === ways[0].rule.door && !fault)
    .map(({ origin }) => origin);
  return unique(origins.map(({ object }) => object))
    .flatMap((id) => {
      const other = model.snapshot.get(id);
      return other && isKind(other, 'Ingress') ? entriesOf(other) : [];
    })
    .filter(
      (entry) =>
        entry.host === outer.host &&
        !isRegex(entry, stemOf(entry)) &&
        isUnder(stemOf(entry), stemOf(outer)) &&
        (entry.type === 'Exact' || !isUnder(stemOf(outer), stemOf(entry))) &&
        origins.some(
          ({ object, field }) => object === entry.origin.object && field === entry.origin.field,
        ),
    );
}
