import { InputError } from '@/lib/base/errors';

export interface CurlOption {
  /** Its long name. A word that is no option is a `url`. */
  name: string;
  value: string;
}

const LONG_NAMES = new Map(
  Object.entries({
    A: 'user-agent',
    b: 'cookie',
    d: 'data',
    e: 'referer',
    F: 'form',
    G: 'get',
    H: 'header',
    I: 'head',
    K: 'config',
    r: 'range',
    T: 'upload-file',
    u: 'user',
    X: 'request',
  }),
);

const SHORT_WITH_VALUE = 'AbcCdDeEFHKmoPQrtTuUwxXyYz';

/** Options that don't change a route are listed too, so that no value is taken for the URL. */
const LONG_WITH_VALUE = new Set(
  `abstract-unix-socket alt-svc aws-sigv4 cacert capath cert cert-type ciphers config
  connect-timeout connect-to continue-at cookie cookie-jar crlfile curves data data-ascii
  data-binary data-raw data-urlencode dns-servers doh-url dump-header etag-compare etag-save
  expect100-timeout form form-string header hsts interface json keepalive-time key key-type
  limit-rate local-port max-filesize max-redirs max-time netrc-file noproxy oauth2-bearer output
  output-dir pass pinnedpubkey preproxy proto proto-default proto-redir proxy proxy-cacert
  proxy-cert proxy-header proxy-key proxy-user range rate referer request request-target resolve
  retry retry-delay retry-max-time socks4 socks4a socks5 socks5-hostname speed-limit speed-time
  stderr time-cond tls-max tls13-ciphers trace trace-ascii unix-socket upload-file url url-query
  user user-agent variable write-out`.split(/\s+/),
);

/** The arguments of curl as options, in order, with bundles such as `-sSLXPOST` taken apart. */
export function curlOptions(words: readonly string[]): CurlOption[] {
  const options: CurlOption[] = [];
  const rest = words.values();
  const valueFor = (option: string) => {
    const { value } = rest.next();
    if (value === undefined) throw new InputError(`The option ${option} needs a value after it.`);
    return value;
  };
  for (const word of rest) {
    if (word.startsWith('--')) {
      const [name = '', ...joined] = word.slice(2).split('=');
      const separate = !joined.length && LONG_WITH_VALUE.has(name);
      options.push({ name, value: separate ? valueFor(word) : joined.join('=') });
    } else if (word.startsWith('-')) {
      for (let at = 1; at < word.length; at++) {
        const letter = word.charAt(at);
        const takesValue = SHORT_WITH_VALUE.includes(letter);
        const value = takesValue ? word.slice(at + 1) || valueFor(`-${letter}`) : '';
        options.push({ name: LONG_NAMES.get(letter) ?? letter, value });
        if (takesValue) break;
      }
    } else if (word) {
      options.push({ name: 'url', value: word });
    }
  }
  return options;
}
