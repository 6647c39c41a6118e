import { guardFormula, unguardFormula } from '../clipboard/formula-guard.ts';

/* Cells as spreadsheets put them on the clipboard: tabs between cells, line ends between rows. */

/** Spreadsheets quote only a cell that needs it, and leave a quote at the start of any other as it is. */
const NEEDS_QUOTES = /[\t\r\n]|""/;

/** `isText` says of a column that a spreadsheet must not take its cells for formulas. */
export function formatCells(rows: readonly (readonly string[])[], isText: (column: number) => boolean): string {
  const cell = (raw: string, column: number): string => {
    const text = isText(column) ? guardFormula(raw) : raw;
    return /[\t\r\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const lines = rows.map((row) => row.map(cell).join('\t'));
  // The last line end is dropped on reading, and an empty last row would go with it.
  return lines.join('\n') + (lines.at(-1) === '' ? '\n' : '');
}

/** Where the quoted cell that opens at `from` ends, or -1 if it is none. */
function quotedEnd(text: string, from: number): number {
  let close = text[from] === '"' ? text.indexOf('"', from + 1) : -1;
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  const isWhole = close >= 0 && /^[\t\r\n]?$/.test(text[close + 1] ?? '');
  return isWhole && NEEDS_QUOTES.test(text.slice(from + 1, close)) ? close + 1 : -1;
}

/** At least one row, of at least one cell. */
export function parseCells(text: string): string[][] {
  const rows: string[][] = [[]];
  const separator = /\t|\r\n?|\n|$/g;
  for (let from = 0; ; from = separator.lastIndex) {
    const quoted = quotedEnd(text, from);
    separator.lastIndex = Math.max(from, quoted);
    const { index, 0: mark } = separator.exec(text) as RegExpExecArray;
    const cell = quoted < 0 ? text.slice(from, index) : text.slice(from + 1, index - 1).replaceAll('""', '"');
    rows[rows.length - 1].push(unguardFormula(cell));
    if (mark === '\t') continue;
    if (separator.lastIndex === text.length) return rows;
    rows.push([]);
  }
}
