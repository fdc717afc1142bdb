import { rulesByHost } from '@/lib/model/contents';
import { type Fault, NO_FAULTS } from '@/lib/model/fault';
import { ANY_HOST, patternsFor } from '@/lib/model/hostname';
import type { CheckRun } from '../check-run';
import { areTwins, type Host, hostOf, takesPlain, takesTls } from '../host';
import { arenaOf, type Claim, claimsOn, rankedAgainst, Rivalry } from './claims';
import { HostConflicts } from './host-conflicts';
import { shadowed } from './shadowed';
import { takeovers } from './takeover';
import { tie } from './tie';

/** Holds each claim on a host against the few others that may want the same requests. */
export function contests(host: Host, run: CheckRun): readonly Fault[] {
  if (!host.served.length) return NO_FAULTS;
  const broader = broaderThan(host, run);
  const [first] = host.served;
  if (!broader.length && host.served.every(({ rule }) => areTwins(rule, first?.rule)))
    return NO_FAULTS;

  const claims = claimsOn(host);
  const own = new Rivalry(claims);
  const conflicts = new HostConflicts(host, run);
  const faults: Fault[] = [];
  const standing: [Claim, Claim[]][] = [];
  for (const claim of claims) {
    const near = rivalsOf(claim, [own]);
    const rivals = broader.length ? near.concat(rivalsOf(claim, broader)) : near;
    if (!rivals.length) continue;
    const { stronger, level, weaker } = rankedAgainst(claim, rivals);
    const fault = shadowed(claim, stronger, conflicts) ?? tie(claim, level, conflicts);
    if (fault) faults.push(fault);
    else if (near.length && weaker.length)
      standing.push([claim, broader.length ? weaker.filter((one) => near.includes(one)) : weaker]);
  }
  return faults.concat(takeovers(standing, conflicts));
}

function rivalsOf(claim: Claim, rivalries: readonly Rivalry[]): Claim[] {
  const rivals: Claim[] = [];
  for (const rivalry of rivalries) rivalry.collectRivals(claim, rivals);
  const { way } = claim;
  return rivals.filter(
    ({ way: other }) =>
      !areTwins(way.rule, other.rule) &&
      ((takesTls(way) && takesTls(other)) || (takesPlain(way) && takesPlain(other))),
  );
}

/** The claims on the wildcards above a host, and on any host. */
function broaderThan({ name, served }: Host, run: CheckRun): Rivalry[] {
  if (name === ANY_HOST || served.every(({ door }) => door.dialect.isolatesHosts)) return [];
  const domain = name.slice(name.indexOf('.') + 1 || name.length);
  const rivalries: Rivalry[] = [];
  for (const pattern of run.once(`above ${domain}`, () => patternsFor(`x.${domain}`).slice(1))) {
    const rules = pattern === name ? [] : run.rules(rulesByHost, pattern);
    if (!rules.length) continue;
    const build = () => new Rivalry(claimsOn(hostOf(run.model, pattern, rules)));
    const rivalry = run.once(`rivalry ${pattern}`, build);
    if (served.some((way) => rivalry.isIn(arenaOf(way)))) rivalries.push(rivalry);
  }
  return rivalries;
}
