import { rulesByHost } from '@/lib/model/contents';
import { ANY_HOST, patternsFor } from '@/lib/model/hostname';
import { type Flaw, NO_FLAWS } from '../flaw';
import { areTwins, type Host, hostOf, takesPlain, takesTls } from '../host';
import type { Survey } from '../survey';
import { arenaOf, type Claim, claimsOn, rankedAgainst, Rivalry } from './claims';
import { Ring } from './ring';
import { shadowed } from './shadowed';
import { takeovers } from './takeover';
import { tie } from './tie';

/** Holds each claim on a host against the few others that may want the same requests. */
export function contests(host: Host, survey: Survey): readonly Flaw[] {
  if (!host.served.length) return NO_FLAWS;
  const broader = broaderThan(host, survey);
  const [first] = host.served;
  if (!broader.length && host.served.every(({ rule }) => areTwins(rule, first?.rule)))
    return NO_FLAWS;

  const claims = claimsOn(host);
  const own = new Rivalry(claims);
  const ring = new Ring(host, survey);
  const flaws: Flaw[] = [];
  const standing: [Claim, Claim[]][] = [];
  for (const claim of claims) {
    const near = rivalsOf(claim, [own]);
    const rivals = broader.length ? near.concat(rivalsOf(claim, broader)) : near;
    if (!rivals.length) continue;
    const { stronger, level, weaker } = rankedAgainst(claim, rivals);
    const flaw = shadowed(claim, stronger, ring) ?? tie(claim, level, ring);
    if (flaw) flaws.push(flaw);
    else if (near.length && weaker.length)
      standing.push([claim, broader.length ? weaker.filter((one) => near.includes(one)) : weaker]);
  }
  return flaws.concat(takeovers(standing, ring));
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
function broaderThan({ name, served }: Host, survey: Survey): Rivalry[] {
  if (name === ANY_HOST || served.every(({ door }) => door.dialect.isolation === 'host')) return [];
  const domain = name.slice(name.indexOf('.') + 1 || name.length);
  const rivalries: Rivalry[] = [];
  for (const pattern of survey.once(`above ${domain}`, () => patternsFor(`x.${domain}`).slice(1))) {
    const rules = pattern === name ? [] : survey.rules(rulesByHost, pattern);
    if (!rules.length) continue;
    const build = () => new Rivalry(claimsOn(hostOf(survey.model, pattern, rules)));
    const rivalry = survey.once(`rivalry ${pattern}`, build);
    if (served.some((way) => rivalry.isIn(arenaOf(way)))) rivalries.push(rivalry);
  }
  return rivalries;
}
