import type { Signature } from '@/lib/model/signature';

const TRAEFIK_TEXTS =
  /^(404 page not found|no available server|401 Unauthorized|Forbidden|Too Many Requests|Internal Server Error|Bad Gateway|Service Unavailable|Gateway Timeout)\n?$/;

export const signature: Signature = {
  name: 'Traefik',
  own: ({ body, headers }) =>
    TRAEFIK_TEXTS.test(body) && !headers.server
      ? `the body is Traefik's "${body.trim()}"`
      : undefined,
  // It is the text of Go's http.NotFound.
  isCommon: ({ status }) => status === 404,
};
