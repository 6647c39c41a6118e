/* Rows of cells in which no value and an empty text differ: the first is nothing or NULL, and the second is `""`. */

export type Delimiter = '\t' | ';' | ',';

function formatCell(cell: string | null, delimiter: Delimiter): string {
  if (cell === null) return '';
  const needsQuotes = cell.includes(delimiter) || /["\r\n]|^\s|\s$|^(NULL)?$/.test(cell);
  return needsQuotes ? `"${cell.replaceAll('"', '""')}"` : cell;
}

export function formatRows(rows: readonly (readonly (string | null)[])[], delimiter: Delimiter): string {
  return rows.map((row) => row.map((cell) => formatCell(cell, delimiter)).join(delimiter)).join('\n');
}

/** Where the cell that opens with a quote at `from` closes. QGIS leaves a quote at the start of other cells as it is. */
function closingQuote(text: string, from: number, delimiter: Delimiter): number | undefined {
  let close = text[from] === '"' ? text.indexOf('"', from + 1) : -1;
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close >= 0 && [delimiter, '\r', '\n', undefined].includes(text[close + 1]) ? close : undefined;
}

export function parseRows(text: string, delimiter: Delimiter): (string | null)[][] {
  const rows: (string | null)[][] = [[]];
  const separator = new RegExp(`${delimiter}|\\r\\n?|\\n|$`, 'g');
  for (let from = 0; ; from = separator.lastIndex) {
    const close = closingQuote(text, from, delimiter);
    separator.lastIndex = close ?? from;
    const { index, 0: mark } = separator.exec(text) as RegExpExecArray;
    const bare = text.slice(from, index);
    const isNull = bare === '' || bare === 'NULL';
    rows[rows.length - 1].push(close === undefined ? (isNull ? null : bare) : bare.slice(1, -1).replaceAll('""', '"'));
    if (mark === '') return rows;
    if (mark !== delimiter) rows.push([]);
  }
}
