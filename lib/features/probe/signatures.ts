import type { Response } from './reply';

/** How a proxy's own answers can be told from those that it passes on. */
export interface Signature {
  name: string;
  /** The dialects of the controllers that run it. */
  dialects: RegExp;
  /** Completes "…, since": what shows that the proxy wrote this answer. */
  own(response: Response): string | undefined;
  /** The same for an answer that it passed on. */
  passedOn?(response: Response): string | undefined;
  /** Applications often send this very answer too. */
  isCommon?(response: Response): boolean;
}

const TRAEFIK_TEXTS =
  /^(404 page not found|no available server|401 Unauthorized|Forbidden|Too Many Requests|Internal Server Error|Bad Gateway|Service Unavailable|Gateway Timeout)\n?$/;

export const SIGNATURES: readonly Signature[] = [
  {
    name: 'Traefik',
    dialects: /traefik/i,
    own: ({ body, headers }) =>
      TRAEFIK_TEXTS.test(body) && !headers.server
        ? `the body is Traefik's "${body.trim()}"`
        : undefined,
    // It is the text of Go's http.NotFound.
    isCommon: ({ status }) => status === 404,
  },
  {
    name: 'nginx',
    dialects: /nginx/i,
    // The controllers hide the version, which an application's own nginx shows by default.
    own: ({ body }) =>
      /<center>nginx<\/center>|^default backend - 404/.test(body)
        ? "the body is nginx's own error page"
        : undefined,
    passedOn: ({ body }) =>
      /<center>nginx\/[\d.]+/.test(body)
        ? 'the page is that of an nginx which shows its version'
        : undefined,
  },
  {
    name: 'Envoy',
    dialects: /envoy|istio|cilium|contour/i,
    own: ({ status, body, headers }) => {
      if (
        /^(no healthy upstream|upstream connect error|upstream request timeout|RBAC: access denied)/.test(
          body,
        )
      )
        return `the body is Envoy's "${body.slice(0, 22).trim()}"`;
      const isBare = status === 404 && !body && !headers['content-type'];
      return isBare
        ? "it has neither a body nor an upstream's headers, like Envoy's own"
        : undefined;
    },
    passedOn: ({ headers }) =>
      headers['x-envoy-upstream-service-time']
        ? 'it has the header x-envoy-upstream-service-time'
        : undefined,
  },
  {
    name: 'the OpenShift router',
    dialects: /openshift/i,
    own: ({ body }) =>
      body.includes('Application is not available')
        ? 'the body is the router\'s "Application is not available"'
        : undefined,
  },
];
