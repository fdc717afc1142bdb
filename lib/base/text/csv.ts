/** What a spreadsheet would run as a formula, also behind blanks and in full-width forms. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** RFC 4180, with a quote mark before any cell that a spreadsheet would take for a formula. */
export function toCsv(rows: readonly (readonly string[])[]): string {
  return rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('');
}

function cell(value: string): string {
  // In many locales a spreadsheet starts a new cell at a semicolon, whatever the quotes say.
  const parts = value.split(';').map((part) => (FORMULA.test(part) ? `'${part}` : part));
  const text = parts.join(';');
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
