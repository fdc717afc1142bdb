import {
  type ProblemSeverity,
  problemsOfObject,
  severityOf,
} from '@/lib/analysis/findings/on-parts';
import { rulesByHost } from '@/lib/model/contents';
import { ANY_HOST } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import type { Id } from '@/lib/objects/snapshot/id';

export interface Found {
  hosts: string[];
  objects: Id[];
  /** Of the listed objects that have a problem. */
  severities: Record<Id, ProblemSeverity | undefined>;
  /** How many more match than are listed. */
  more: number;
}

const MAX_HOSTS = 5;
const MAX_OBJECTS = 20;

/** Each Service has many of these under its own name, and they are seldom what is meant. */
const MINOR_KINDS = /^(EndpointSlice|Endpoints|Pod)\//;

/** These come first among equally good matches. */
const ROUTING_KINDS = /^(\w*Route\w*|Ingress|Gateway|Service)\//;

/** The hosts and objects whose names hold every word of the text, best first. */
export function search(model: Model, text: string): Found {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const last = words.at(-1)?.split('/').at(-1);
  if (last === undefined) return { hosts: [], objects: [], severities: {}, more: 0 };
  const hosts = new Best(MAX_HOSTS, words, last);
  const objects = new Best(MAX_OBJECTS, words, last);
  for (const [host] of model.ruleGroups(rulesByHost)) if (host !== ANY_HOST) hosts.offer(host);
  for (const { id } of model.snapshot.all()) objects.offer(id);
  for (const { id } of model.doors()) if (!model.snapshot.get(id)) objects.offer(id);
  const ids = objects.names();
  const severities = Object.fromEntries(
    ids.map((id) => [id, severityOf(problemsOfObject(model, id))]),
  );
  return { hosts: hosts.names(), objects: ids, severities, more: hosts.passed + objects.passed };
}

/** Keeps the best few of very many matches, without sorting them all. */
class Best {
  passed = 0;
  private readonly kept: { name: string; rank: number }[] = [];

  constructor(
    private readonly most: number,
    private readonly words: readonly string[],
    private readonly sought: string,
  ) {}

  offer(name: string): void {
    const lower = name.toLowerCase();
    if (!this.words.every((word) => lower.includes(word))) return;
    const own = lower.slice(lower.lastIndexOf('/') + 1);
    const position = own.indexOf(this.sought);
    const fit = own === this.sought ? 0 : position === 0 ? 1 : position > 0 ? 2 : 3;
    const rank = fit + (MINOR_KINDS.test(name) ? 4 : ROUTING_KINDS.test(name) ? 0 : 0.5);
    const place = this.kept.findLastIndex(
      (one) => (one.rank - rank || compareText(one.name, name)) < 0,
    );
    this.kept.splice(place + 1, 0, { name, rank });
    if (this.kept.splice(this.most).length) this.passed++;
  }

  names(): string[] {
    return this.kept.map(({ name }) => name);
  }
}
