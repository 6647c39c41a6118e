import type { Limits } from '../../../base/limits.ts';
import { assertFeatureSize, damaged } from '../../io/input.ts';

export interface CsvRow {
  /** As a spreadsheet numbers it. */
  readonly place: number;
  /** Without the spaces around them, unless those are inside quotes. */
  readonly values: string[];
  /** Quotes tell an empty text from no value and a code from a number, which is why this is no library's parser. */
  readonly isQuoted: boolean[];
}

/** Takes any line ends, and a quote inside an unquoted value as it is. Blank rows are left out. */
export function* csvRows(chunks: Iterable<string>, delimiter: string, limits: Limits): Generator<CsvRow> {
  const ends = new RegExp(`[${delimiter}\\r\\n]`, 'g');
  let state: 'start' | 'plain' | 'quoted' | 'closed' = 'start';
  let row: CsvRow = { place: 1, values: [], isQuoted: [] };
  let value = '';
  let rest = '';
  let wasQuoted = false;
  let afterReturn = false;
  let size = 0;
  const endValue = (): void => {
    row.values.push(wasQuoted ? value + rest.trimEnd() : rest.trim());
    row.isQuoted.push(wasQuoted);
    value = rest = '';
    wasQuoted = false;
  };
  const hasContent = (): boolean =>
    row.values.some((each, at) => each !== '' || (row.isQuoted[at] && row.values.length === 1));
  for (const text of chunks) {
    size += text.length;
    assertFeatureSize(size - text.length, limits);
    for (let at = 0; at < text.length; ) {
      if (state === 'quoted') {
        const quote = text.indexOf('"', at);
        value += text.slice(at, quote === -1 ? undefined : quote);
        if (quote === -1) break;
        state = 'closed';
        at = quote + 1;
      } else if (state !== 'plain') {
        const sign = text[at];
        if (sign === '"' && state === 'closed') value += sign;
        wasQuoted ||= sign === '"';
        if (sign === '"') state = 'quoted';
        else if (state === 'closed' || !(sign === ' ' || (sign === '\n' && afterReturn))) state = 'plain';
        if (state !== 'plain') at++;
        afterReturn = false;
      } else {
        ends.lastIndex = at;
        const end = ends.test(text) ? ends.lastIndex - 1 : text.length;
        rest += text.slice(at, end);
        if (end === text.length) break;
        endValue();
        state = 'start';
        at = end + 1;
        if (row.values.length > 20_000) throw damaged(`Row ${row.place} has more columns than any table.`);
        if (text[end] === delimiter) continue;
        afterReturn = text[end] === '\r';
        if (hasContent()) yield row;
        row = { place: row.place + 1, values: [], isQuoted: [] };
        size = 0;
      }
    }
  }
  if (state === 'quoted')
    throw damaged(`Row ${row.place} has a quote that is never closed. The file may be cut short.`);
  endValue();
  if (hasContent()) yield row;
}
