import { isCredential, MASK, maskText } from '@/lib/base/credentials';
import { percentDecoded } from './request';

const USERINFO = /^([^/]*\/\/)[^/?#]*@/;
/** In the query or, as OAuth's implicit flow has it, in the fragment. */
const PARAMETER = /([?&#])([^=?&#]*)=([^&#]*)/g;
/** Names that hold a credential only if its value is long: Google's, Azure's and OAuth's. */
const AMBIGUOUS_NAME = /^(key|sig|code|ticket|sid)$/i;
const MIN_AMBIGUOUS = 12;
const JWT = /\beyJ[\w-]{8,}\.[\w-]+\./;

/** Whether a header or a parameter that a client sends is a credential, or has one inside. */
export function holdsCredential(name: string, value: string): boolean {
  const text = percentDecoded(value);
  return (
    isCredential(name, text) ||
    (AMBIGUOUS_NAME.test(name) && text.length >= MIN_AMBIGUOUS) ||
    text.includes(MASK) ||
    JWT.test(text) ||
    maskText(text) !== text
  );
}

export function withoutUserinfo(url: string): string {
  return url.replace(USERINFO, '$1');
}

/** The URL as it is written, with another value for each parameter that holds a credential, or without it. */
export function replaceCredentials(
  url: string,
  replace: (name: string, value: string) => string | undefined,
): string {
  const start = url.search(/[?#]|$/);
  const parameters = url.slice(start).replace(PARAMETER, (whole, mark, written, value) => {
    const name = percentDecoded(written);
    if (!value || !holdsCredential(name, value)) return whole;
    const other = replace(name, value);
    return other === undefined ? mark.replace('&', '') : `${mark}${written}=${other}`;
  });
  if (parameters === url.slice(start)) return url;
  return url.slice(0, start) + parameters.replace(/([?#])&/g, '$1').replace(/\?(?=#|$)|#$/g, '');
}
