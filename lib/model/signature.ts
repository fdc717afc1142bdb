/** How a proxy's own answers can be told from those that it passes on. */
export interface Signature {
  name: string;
  /** Completes "…, since": what shows that the proxy wrote this answer. */
  own(response: Response): string | undefined;
  /** The same for an answer that it passed on. */
  passedOn?(response: Response): string | undefined;
  /** Its answer when a connection to a backend times out. Absent: 504. */
  connectTimeoutStatus?: number;
  /** Applications often send this very answer too. */
  isCommon?(response: Response): boolean;
}

export interface Response {
  status: number;
  /** Names in lower case. */
  headers: Record<string, string>;
  /** Its start: enough to know an error page by. */
  body: string;
}
