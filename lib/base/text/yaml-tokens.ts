export interface Token {
  type: 'plain' | 'key' | 'literal' | 'comment' | 'mark';
  text: string;
}

const INDENT = /^\s*(?:-(?:\s+|$))*/;
const KEY = /^(?:"[^"]*"|'[^']*'|[^\s"'#{[][^\s]*?):(?=\s|$)/;
const VALUE = /^\s*(?:"(?:[^"\\]|\\.)*"|'[^']*')?/;
const LITERAL = /^\s*(?:true|false|null|-?\d+(?:\.\d+)?)\s*$/;

/** Enough of YAML to colour one line. The tokens' texts add up to the line. */
export function yamlTokens(line: string): Token[] {
  if (line === '---') return [{ type: 'mark', text: line }];
  const indent = INDENT.exec(line)?.[0] ?? '';
  const key = KEY.exec(line.slice(indent.length))?.[0] ?? '';
  const rest = line.slice(indent.length + key.length);
  const quoted = VALUE.exec(rest)?.[0].trimEnd().length ?? 0;
  const hash = rest.slice(quoted).search(/(?:^|\s)#/);
  const value = hash < 0 ? rest : rest.slice(0, quoted + hash);
  const tokens: Token[] = [
    { type: 'mark', text: indent },
    { type: 'key', text: key },
    { type: LITERAL.test(value) ? 'literal' : 'plain', text: value },
    { type: 'comment', text: rest.slice(value.length) },
  ];
  return tokens.filter((token) => token.text);
}
