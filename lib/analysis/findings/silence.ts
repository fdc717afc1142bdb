import type { Fault } from '@/lib/model/fault';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';

/** On an object, with codes between commas: no findings of those codes are reported on it. */
export const IGNORE_ANNOTATION = 'routescope.dev/ignore';

function ignoredOn(snapshot: Snapshot, { origin }: Fault): string[] {
  const codes = snapshot.get(origin.object)?.annotations[IGNORE_ANNOTATION];
  return codes ? codes.split(',').map((code) => code.trim()) : [];
}

export function isSilenced(snapshot: Snapshot, fault: Fault): boolean {
  return ignoredOn(snapshot, fault).includes(fault.code);
}

/** The annotation's line with this fault's code added. */
export function silencing(snapshot: Snapshot, fault: Fault): string {
  const codes = [...ignoredOn(snapshot, fault), fault.code].filter((code) =>
    /^[a-z\d-]+$/.test(code),
  );
  return `${IGNORE_ANNOTATION}: ${codes.join(',')}`;
}

/** The warnings that mean that a rule's requests are not served, or not by it. */
const FAILURES = new Set([
  'balancer-expects-tls',
  'balancer-protocol-mismatch',
  'certificate-expired',
  'certificate-not-yet-valid',
  'certificate-wrong-host',
  'host-without-certificate',
  'listener-not-exposed',
  'no-backend',
  'no-ready-endpoints',
  'redirect-loop',
  'redirect-to-closed-port',
  'redirect-to-container-port',
  'redirect-to-nothing',
  'route-conflict',
  'rule-behind-listener',
  'rule-matches-nothing',
  'rule-shadowed',
  'selector-matches-no-workload',
  'tls-on-wrong-port',
  'weight-zero',
]);

/** Silencing such a fault takes the alarm away, but does not make its rules OK. */
export function failsRequests({ severity, code }: Fault): boolean {
  return severity === 'error' || FAILURES.has(code);
}
