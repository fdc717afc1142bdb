/** What nginx configuration says when it may keep clients out. */
const KEEPS_OUT =
  /auth|\bdeny|\ballow\b|(allow|white|black|block)[-_]?list|satisfy|^internal$|return\s+4\d\d|ssl_(verify_)?client|_by_lua|secure_link|valid_referers|oidc|jwt|\breject\b/i;

const SETS_HEADERS =
  /^(more_(set|clear)_(input_)?headers|add_header|(proxy|grpc)_(set|hide|pass)_header)\s/;

/** A comment, or a statement up to its `;` or brace. A `#` inside a word starts no comment. */
const PART = /#.*|(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\$\{\w+\}|(?<=[^\s;{}])#|[^;{}#"'])+/g;

function statementsOf(snippet: string): string[] {
  return (snippet.match(PART) ?? [])
    .map((part) => part.trim())
    .filter((part) => part && !part.startsWith('#'));
}

/** A header's name or value decides nothing, even if it is `Authorization` or `DENY`. */
export function mayKeepOut(snippet: string): boolean {
  return statementsOf(snippet).some((one) => !SETS_HEADERS.test(one) && KEEPS_OUT.test(one));
}

/** Whether it may spare requests a login that the annotations ask for. An `auth-snippet` does so by answering. */
export function mayLiftLogin(snippet: string): boolean {
  return statementsOf(snippet).some((one) =>
    /^(auth_(basic|digest|request)\s+["']?off|satisfy\s+any|return\s+2\d\d)/.test(one),
  );
}

export function onlySetsHeaders(snippet: string): boolean {
  return statementsOf(snippet).every((one) => SETS_HEADERS.test(one));
}
