import { loss } from '@/lib/apis/gateway-api/migration/loss';
import { groupBy, unique } from '@/lib/base/collections/group';
import { listed } from '@/lib/base/text/sentence';
import type { Fault } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { type Id, label } from '@/lib/objects/snapshot/id';
import { parseRequest, percentEncoded } from '@/lib/routing/request/request';
import { effectOf } from '@/lib/routing/trace/effect';
import { OTHER_HOST } from '@/lib/routing/walk/sample';
import { walk } from '@/lib/routing/walk/walk';
import { pathsFor } from './action/probe';
import { type NewRule, writtenAt } from './new-rule';
import type { Round } from './repair';
import { PLACEHOLDER_CONTROLLER } from './target';

/** What the rules without backends cost, and what they can't promise. */
export function blockLosses(chosen: ReadonlySet<Id>, round: Round): Fault[] {
  const blocks = [...round.output.placed.values()].flat().filter(({ role }) => role === 'block');
  const closed = new Set(blocks.map(({ rule }) => rule.route));
  const ofOthers = round.output.manifests.flatMap(({ id, from }) =>
    from && !chosen.has(from) && closed.has(from) ? { id, from } : [],
  );
  return [
    ...ofOthers.map(({ id, from }) =>
      loss(
        'migration-guard-lost',
        { object: from, field: '' },
        `${label(from)} is not among the chosen objects, but guards requests that a migrated rule would get. So ${label(id)} is written beside it, and answers them with an error. Replace that with a protected route before you move these requests.`,
      ),
    ),
    ...[...groupBy(blocks, ({ rule }) => writtenAt(rule)).values()].flatMap((own) => [
      ...own.flatMap((block) => otherSpellings(block, round)).slice(0, 1),
      ...onlyByRegex(own),
    ]),
  ];
}

/** A backend reads `/%61dmin` as `/admin`, so a Gateway that matches paths as they are sent lets it past. */
function otherSpellings({ rule, site, shape }: NewRule, { after, output }: Round): Fault[] {
  const via = output.doors.get(rule.door);
  if (!via || normalizesPaths(after, via)) return [];
  const [sample] =
    shape.path.type === 'PathPrefix' ? [shape.path.value] : pathsFor(shape.path, after.runtime);
  if (!sample || sample === '/') return [];
  const path = sample.replace(/[^!-~]+/g, percentEncoded);
  const scheme = site.protocol.toLowerCase();
  const host = shape.host?.replace('*', 'any') ?? OTHER_HOST;
  const request = parseRequest({
    url: `${scheme}://${host}:${site.listener.ports[0] ?? site.port}/`,
    via,
  });
  const passing = unique([
    path.replace(/[a-z]/i, (letter) => `%${letter.charCodeAt(0).toString(16)}`),
    `/${path}`,
    `/x/..${path}`,
  ]).filter((odd) => effectOf(after, walk(after, { ...request, path: odd })).outcome === 'forward');
  const message = `${path} on ${host} is closed for ${label(rule.route)}, but ${listed(passing)} would reach an open route unless the controller of ${label(via)} normalises paths before it matches them. Check that it decodes them, merges slashes and resolves "..".`;
  return passing.length ? [loss('migration-guard-uncertain', rule.origin, message)] : [];
}

function normalizesPaths(model: Model, door: Id): boolean {
  return model.door(door)?.dialect.normalizePath?.('//a/../b').matched === '/b';
}

/** Each controller decides whether a regex comes before a prefix. For a known one the proof shows it. */
function onlyByRegex(blocks: readonly NewRule[]): Fault[] {
  const [first] = blocks;
  const { controller = PLACEHOLDER_CONTROLLER } = first?.site.target ?? {};
  if (!first || controller !== PLACEHOLDER_CONTROLLER) return [];
  if (blocks.some(({ shape }) => shape.path.type !== 'RegularExpression')) return [];
  const { origin, route } = first.rule;
  const message = `Only a regex closes ${origin.field} of ${label(route)}, and some controllers, such as Istio, try every prefix first. Choose the real class as the target to have that checked.`;
  return [loss('migration-guard-uncertain', origin, message)];
}
