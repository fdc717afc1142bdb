import type { Redirect } from '@/lib/model/filter';
import { type Kinds, patternIn } from './kind';

function statuses(permanent: boolean | undefined) {
  return permanent ? { status: 301, statusUnlessGet: 308 } : { status: 302, statusUnlessGet: 307 };
}

export function schemeRedirect(scheme: string, port?: number, permanent?: boolean): Redirect {
  return {
    type: 'redirect',
    ...statuses(permanent),
    scheme,
    port,
    asSent: true,
    unlessThere: true,
  };
}

export const REDIRECT_MIDDLEWARES: Kinds<'redirectScheme' | 'redirectRegex'> = {
  redirectScheme: ({ scheme, port, permanent }, site) =>
    scheme
      ? [schemeRedirect(scheme, Number(port) || undefined, permanent)]
      : site.refuse('names no scheme to redirect to', 'Set scheme to https.'),

  redirectRegex: ({ regex = '', replacement = '', permanent }, site) => [
    {
      type: 'redirect-pattern',
      ...statuses(permanent),
      pattern: patternIn(site, regex, 'regex'),
      replacement,
    },
  ],
};
