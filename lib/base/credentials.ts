/** Stands in for a value that must not be shown. */
export const MASK = '••••••••';

const SECRET_NAME =
  /authorization|cookie|passw(or)?d|passphrase|secret|token|credential|(api|access|private|license|subscription|auth|client|signing|shared|lapi|functions)[-_.]?key|(^|[-_])(auth|jwt|pass|pwd|signature|session([-_]?id)?)$/i;

/** Names that point at a credential, or tune one, without holding it. */
const NOT_THE_SECRET =
  /(name|names|namespace|ref|refs|file|path|url|uri|endpoint|type|header|ttl|enabled|expiry|expires|age|domain|samesite|secure|httponly|algorithm|size|encoding|policy|allow-credentials)$/i;

/** Whether the value of a header, variable, flag or setting of this name is likely a credential. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name) && !NOT_THE_SECRET.test(name);
}

const SCHEME = /^(Basic|Bearer|Digest|Token|Negotiate) +/i;

/** An authentication scheme stays visible, since it helps and gives nothing away. */
export function maskValue(value: string): string {
  return value && `${SCHEME.exec(value)?.[0] ?? ''}${MASK}`;
}

export function withoutScheme(value: string): string {
  return value.replace(SCHEME, '');
}

/** What switches a canary or a feature, also at the end of a regex. */
const SWITCH = /^(always|never|true|false|on|off|yes|no|0|1)[()$.*]*$/i;
/** What picks a variant, such as `beta` or `v2`. */
const VARIANT = /^([a-z]{1,7}|v\d{1,2}|enabled|disabled)[()$.*]*$/;
const COOKIE = /(?<![\w.\\-])([\w.\\-]*)=([^;\s]*)/g;
const SESSION_COOKIE = /id$|sess|auth|login|key/i;
const REGEX_SYNTAX = /Basic|Bearer|\\[a-z]|\[[^\]]*\]|\{[\d,]+\}|\(\?[a-z]*|[ .*+?^$():;|]/gi;

/** The cookies in a Cookie header, or in a regex for one. */
export function cookiesIn(header: string): { name: string; value: string }[] {
  return Array.from(header.matchAll(COOKIE), ([, name = '', value = '']) => ({ name, value }));
}

/** A switch, a cookie that picks a variant, or a regex that any token meets. */
function givesNothingAway(value: string, name = ''): boolean {
  if (SWITCH.test(value)) return true;
  if (/[*+]|^\^\$$/.test(value) && !value.replace(REGEX_SYNTAX, '')) return true;
  const cookies = name.toLowerCase() === 'cookie' ? cookiesIn(value) : [];
  return (
    cookies.length > 0 &&
    cookies.every(picksVariant) &&
    !value.replace(COOKIE, '').replace(REGEX_SYNTAX, '')
  );
}

function picksVariant({ name, value }: { name: string; value: string }): boolean {
  return (
    SWITCH.test(value) || (VARIANT.test(value) && !isSecretName(name) && !SESSION_COOKIE.test(name))
  );
}

/** Whether this value of a header or a query parameter is a credential. */
export function isCredential(name: string, value: string): boolean {
  return isSecretName(name) && !givesNothingAway(value, name);
}

/** Gives what is shown for a value that stands where credentials do. `name` is what precedes it. */
export type Hide = (value: string, name: string) => string;

export const hideCredential: Hide = (value, name) =>
  givesNothingAway(value, name) ? value : maskValue(value);

export function maskHeaderValue(name: string, value: string): string {
  return isSecretName(name) ? hideCredential(value, name) : maskText(value);
}

/** `before`, `name` and `secret` in turn. A pattern without a name always holds a credential. */
const INLINE = [
  // scheme://user:password@host
  /(?<before>:\/\/[^\s/:@]{0,256}:)(?<secret>[^\s/]{1,512})(?=@)/g,
  // Traefik's Header(`Authorization`, `…`)
  /(?<before>\b(?:Headers?|Query)(?:Regexp)?\(\s*[`"](?<name>[^`"]{1,256})[`"]\s*,\s*[`"])(?<secret>[^`"]+)/g,
  // nginx's proxy_set_header Authorization "…";
  /(?<before>\b(?:proxy_set_header|add_header|grpc_set_header)\s+(?<name>[\w-]{1,256})\s+["']?)(?<secret>[^"';\n$]+)(?=["';])/g,
  /(?<before>\bmore_set_(?:input_)?headers\s+["'](?<name>[\w-]{1,256}):\s*)(?<secret>[^"'\n$]+)/g,
  // --flag=value, ?key=value, KEY=value, key = "value"
  /(?<before>(?<![\w.-])(?<name>[\w.-]{1,256})(?:=["']?| = ["']))(?=(?<secret>(?:(?:Basic|Bearer) )?[^\s&"'`;]{1,4096}))/g,
  // A line or a JSON member of an embedded configuration.
  /(?<before>(?:^[ \t]{0,64}|")(?<name>[\w.-]{1,256})"?:[ \t]*["']|^[ \t]{0,64}(?<bare>[\w.-]{1,256}):[ \t]+(?!["']))(?<secret>[^\s"'{[|>][^\r\n"']*)/gm,
  /(?<before>\b(?:Bearer|Basic) +)(?<secret>(?=[\w.~+/-]{0,64}[\d=_A-Z])(?![A-Z][a-z]+\b)[\w.~+/-]{8,}=*)/g,
  // htpasswd hashes
  /(?<before>:)(?<secret>(?:\$(?:apr1|2[abxy]?|[156])\$|\{SHA\})[\w$./+=]+)/g,
  /(?<before>-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----\s*)(?<secret>[^-]*[^-\s])/g,
];

const SETTING = /^(true|false|\$\{?\(?\w+\)?\}?)$/i;

/** Masks the credentials inside a longer text: a URL, a rule, a flag, a snippet or a message. */
export function maskText(text: string): string {
  return hideInText(text, hideCredential);
}

/** A quick test that all text with a credential in it passes, and every name of one. */
export const HINT =
  /auth|cookie|pass|pwd|secret|token|credential|key|jwt|signature|session|bearer|basic|plugin|[@$]|\{SHA/i;

export function hideInText(text: string, hide: Hide): string {
  if (!HINT.test(text)) return text;
  return INLINE.reduce((masked, pattern) => {
    let result = '';
    let position = 0;
    for (const { index, groups = {} } of masked.matchAll(pattern)) {
      const { before = '', secret = '', bare, name = bare } = groups;
      if (index < position || SETTING.test(secret) || (name && !holdsSecret(name))) continue;
      result += masked.slice(position, index) + before + hide(secret, name ?? before);
      position = index + before.length + secret.length;
    }
    return result + masked.slice(position);
  }, text);
}

/** Kubernetes settings that end in "secret" or "cookie" name a Secret or a cookie. */
export function holdsSecret(setting: string): boolean {
  const last = setting.slice(setting.lastIndexOf('.') + 1);
  return (
    isSecretName(last) &&
    !/^secrets?$|(auth|tls|ssl|ca|cert|pull)[-_]?secrets?$|[-_]by-cookie$/i.test(last)
  );
}
