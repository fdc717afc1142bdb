import { rulesByHost } from '@/lib/model/contents';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { authBypasses, guardedByBackend } from './checks/auth-bypass';
import { balancerMismatches } from './checks/balancers';
import { hostCertificates, listenerCertificates } from './checks/certificates';
import { contradictions } from './checks/contradictions';
import { modelFaults } from './checks/faults';
import { unusedGrant } from './checks/grants';
import { ignoredGuards } from './checks/ignored-guards';
import { literalPatterns } from './checks/literal-paths';
import { noteworthy, schemaWarnings, unmodelledKind } from './checks/objects';
import { openDashboards } from './checks/open-dashboard';
import { plainCredentials } from './checks/plain-credentials';
import { listenerRedirects, redirects } from './checks/redirects';
import { rewrites } from './checks/rewrites';
import { declaringScope, scopeDeclaration } from './checks/scope';
import { servicesBesideWorkloads, workloadMismatch } from './checks/services';
import { reportedStatus } from './checks/status';
import { misplacedRules } from './checks/unreachable';
import { contests } from './conflicts/contests';
import { hiddenByListener, severalDoors } from './conflicts/doors';
import { type Flaw, NO_FLAWS } from './flaw';
import { hostOf } from './host';
import type { Survey, Verdict } from './survey';

type Check<Subject> = (subject: Subject, survey: Survey) => readonly Flaw[];
type Sweep = (survey: Survey, found: Flaw[]) => void;

/** Runs checks on each subject, unless they have been run on that very subject and still hold. */
function sweep<Subject extends object>(
  subjectsOf: (model: Model) => Iterable<Subject>,
  checks: readonly Check<Subject>[],
  identityOf: (subject: Subject) => object = (subject) => subject,
): Sweep {
  const verdicts = new WeakMap<object, Verdict>();
  const all = together(checks);
  return (survey, found) => {
    for (const subject of subjectsOf(survey.model)) {
      let verdict = verdicts.get(identityOf(subject));
      if (!verdict || !survey.stillHolds(verdict)) {
        verdict = survey.judge(() => all(subject, survey));
        verdicts.set(identityOf(subject), verdict);
      }
      for (const flaw of verdict.flaws) found.push(flaw);
    }
  };
}

function together<Subject>(checks: readonly Check<Subject>[]): Check<Subject> {
  return (subject, survey) => {
    let all = NO_FLAWS;
    for (const check of checks) {
      const flaws = check(subject, survey);
      if (flaws.length) all = all.concat(flaws);
    }
    return all;
  };
}

const onHost = together([
  contests,
  hiddenByListener,
  severalDoors,
  redirects,
  plainCredentials,
  hostCertificates,
]);

function onHostGroup([host, rules]: [string, readonly Rule[]], survey: Survey): readonly Flaw[] {
  const flaws = onHost(hostOf(survey.model, host, rules), survey);
  return flaws.length ? flaws.map((flaw) => ({ host, ...flaw })) : NO_FLAWS;
}

/** Every check, by what it looks at. */
export const SWEEPS: readonly Sweep[] = [
  sweep(
    (model) => model.fragments(),
    [
      modelFaults,
      literalPatterns,
      contradictions,
      misplacedRules,
      rewrites,
      reportedStatus,
      openDashboards,
      ignoredGuards,
    ],
  ),
  sweep(
    (model) => model.ruleGroups(rulesByHost),
    [onHostGroup],
    ([, rules]) => rules,
  ),
  sweep(
    (model) => model.ruleGroups(guardedByBackend),
    [authBypasses],
    ([, rules]) => rules,
  ),
  sweep(
    (model) => model.listeners(),
    [listenerCertificates, listenerRedirects, balancerMismatches],
  ),
  sweep((model) => model.snapshot.lookup(declaringScope, ''), [scopeDeclaration]),
  sweep(servicesBesideWorkloads, [workloadMismatch]),
  sweep((model) => model.snapshot.ofKind('ReferenceGrant'), [unusedGrant]),
  sweep((model) => model.snapshot.lookup(noteworthy, ''), [schemaWarnings, unmodelledKind]),
];
