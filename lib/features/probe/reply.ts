import type { Response } from '@/lib/model/signature';

/** What came back from the one real request. */
export interface Reply {
  /** The IP address and port that were connected to. */
  peer?: string;
  /** Absent for `tcp` and `tls`, which only connect. */
  response?: Response;
  /** Why there is no answer, in a sentence. */
  failure?: { kind: 'unreachable' | 'unresolved' | 'timeout' | 'withheld'; message: string };
  certificate?: { issuer?: string; names: string[]; notAfter?: string; problem?: string };
  milliseconds: number;
}
