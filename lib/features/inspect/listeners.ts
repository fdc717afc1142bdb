import {
  type ProblemSeverity,
  problemsOfListener,
  severityOf,
} from '@/lib/analysis/findings/on-parts';
import type { Certificate, Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Id } from '@/lib/objects/snapshot/id';
import { describeFilter } from '@/lib/routing/filters/describe';
import { type Some, someOf } from './some';

export type CertificateSummary = Pick<
  Certificate,
  'source' | 'secret' | 'names' | 'issuer' | 'notAfter' | 'managed' | 'assumption'
> & { broken: boolean };

export interface ListenerSummary extends Pick<
  Listener,
  'id' | 'name' | 'protocol' | 'ports' | 'hostname'
> {
  /** The object that adds it, where that is not the one on show. */
  owner?: Id;
  passthrough: boolean;
  clientCertificate?: 'required' | 'optional';
  certificates: CertificateSummary[];
  /** Sentences: its filters, and what is assumed of it. */
  notes: string[];
  routes: number;
  down: boolean;
  severity?: ProblemSeverity;
}

/** Those of a front door, or those that an object adds to one. */
export function listenersOf(model: Model, id: Id): Some<ListenerSummary> {
  const listeners = model.door(id)
    ? model.listenersOf(id)
    : (model.fragmentOf(id)?.listeners ?? []).filter(({ origin }) => origin.object === id);
  return someOf(listeners, (listener) => {
    const {
      name,
      protocol,
      ports,
      hostname,
      tls,
      origin,
      filters = [],
      assumptions = [],
    } = listener;
    const attached = model.rulesOn(listener.id).filter((rule) => !rule.fault && !rule.implicit);
    return {
      id: listener.id,
      name,
      protocol,
      ports,
      hostname,
      owner: origin.object === id ? undefined : origin.object,
      passthrough: tls?.mode === 'passthrough',
      clientCertificate: tls?.clientCertificate,
      certificates: (tls?.certificates ?? []).map(certificateSummary),
      notes: [...filters.map(describeFilter), ...assumptions],
      routes: new Set(attached.map((rule) => rule.route)).size,
      down: listener.fault !== undefined || model.door(listener.door)?.fault !== undefined,
      severity: severityOf(problemsOfListener(model, listener)),
    };
  });
}

export function certificateSummary(certificate: Certificate): CertificateSummary {
  const { source, secret, names, issuer, notAfter, managed, assumption, fault } = certificate;
  return {
    source,
    secret,
    names,
    issuer,
    notAfter,
    managed,
    assumption,
    broken: fault?.severity === 'error',
  };
}
