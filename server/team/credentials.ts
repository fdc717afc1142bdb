import { ownOrigin } from '@/server/access/site';
import type { Team } from '@/server/settings';
import { isNamespace } from '@/server/sources/namespace';

/** All that a request tells of its viewer. No replica keeps a session, so any of them can answer. */
export interface Credentials {
  token: string;
  /** Those that the viewer chose to read. Empty: all. */
  namespaces: string[];
}

type Incoming = Pick<Headers, 'get'>;

/** A browser drops a cookie over 4,096 bytes, and a token with many groups is longer. */
const PART_LENGTH = 3800;
const TOKEN_COOKIES = ['token', 'token-2', 'token-3'];

/** What those cookies hold. With them, a request's headers stay under Node's 16 KiB. */
export const LONGEST_TOKEN = 11_400;
export const MAX_NAMESPACES = 20;

/** What both a cookie and a header can carry as it is. */
export function isTokenText(text: string): boolean {
  return text.length <= LONGEST_TOKEN && /^[!-~]+$/.test(text) && !/[",;\\]/.test(text);
}

export function withoutScheme(text: string): string {
  return text.trim().replace(/^Bearer +/i, '');
}

/** From an authenticating proxy or a script. It beats a cookie, which may be a former user's. */
export function forwardedToken(headers: Incoming, { tokenHeader }: Team): string | undefined {
  const named = tokenHeader && withoutScheme(headers.get(tokenHeader) ?? '');
  return named || /^Bearer +(.+)$/i.exec(headers.get('authorization') ?? '')?.[1];
}

export function credentialsOf(headers: Incoming, team: Team): Credentials | undefined {
  const token =
    forwardedToken(headers, team) ??
    TOKEN_COOKIES.map((name) => cookieOf(headers, team, name)).join('');
  return isTokenText(token) ? { token, namespaces: chosenNamespaces(headers, team) } : undefined;
}

export function chosenNamespaces(headers: Incoming, team: Team): string[] {
  const names = cookieOf(headers, team, 'namespaces').split('.');
  return names.filter(isNamespace).slice(0, MAX_NAMESPACES);
}

/** `Set-Cookie` values that last until the browser closes. What is left empty is removed. */
export function cookiesFor(headers: Incoming, team: Team, { token, namespaces }: Credentials) {
  const { prefix, attributes } = cookieForm(headers, team);
  const cookie = (name: string, value: string) =>
    `${prefix}${name}=${value}; ${attributes}${value ? '' : '; Max-Age=0'}`;
  const part = (place: number) => token.slice(place * PART_LENGTH, (place + 1) * PART_LENGTH);
  return [
    ...TOKEN_COOKIES.map((name, place) => cookie(name, part(place))),
    cookie('namespaces', namespaces.join('.')),
  ];
}

function cookieOf(headers: Incoming, team: Team, name: string): string {
  const start = `${cookieForm(headers, team).prefix}${name}=`;
  const cookies = (headers.get('cookie') ?? '').split(/; */);
  return cookies.find((cookie) => cookie.startsWith(start))?.slice(start.length) ?? '';
}

/** A sibling domain can't plant a cookie that is named `__Host-…`. */
function cookieForm(headers: Incoming, team: Team) {
  const attributes = 'Path=/; HttpOnly; SameSite=Lax';
  return ownOrigin(headers, team)?.startsWith('https:')
    ? { prefix: '__Host-routescope-', attributes: `${attributes}; Secure` }
    : { prefix: 'routescope-', attributes };
}
