import { type FieldType, plainDecimal } from '@metes/model';
import { problem } from '../../base/problem.ts';
import { quoted, type Warnings } from '../io/warnings.ts';
import { type ColumnType, isInt64, type Spelling } from './column-survey.ts';
import { type Cell, textOf } from './dataset.ts';
import { type DateOrder, type DecimalMark, isMissingMark, readMoment, readNumber, readTruth } from './spellings.ts';

type Present = NonNullable<Cell>;

/** One reading if the spelling is known, and otherwise the one that both spellings agree on or only one allows. */
function settled<T extends string>(
  known: T | undefined,
  both: [T, T],
  read: (spelling: T) => string | null,
): string | null {
  if (known) return read(known);
  const [one, other] = both.map(read);
  return one !== null && other !== null && one !== other ? null : (one ?? other);
}

function toNumber(cell: Present, { decimal }: Spelling): string | null {
  if (typeof cell === 'number') return String(cell);
  if (typeof cell === 'boolean') return cell ? '1' : '0';
  if (typeof cell === 'object' && cell.kind === 'number') return plainDecimal(cell.text);
  // Only where a number is expected is "12." one, and no ordinal.
  const text = textOf(cell).replace(/^(\s*[+-]?\d+)\.\s*$/, '$1');
  return settled<DecimalMark>(decimal, ['point', 'comma'], (mark) => readNumber(text, mark));
}

function toMoment(cell: Present, { dateOrder }: Spelling): string | null {
  const text = textOf(cell).replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  return settled<DateOrder>(dateOrder, ['dmy', 'mdy'], (order) => readMoment(text, order));
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Each gives the value as PostgreSQL reads it, or null if the cell is not of the type. */
const TYPES: Record<FieldType, { expects: string; read(cell: Present, spelling: Spelling): string | null }> = {
  text: { expects: 'text', read: textOf },
  integer: {
    expects: 'a whole number that fits 64 bits',
    read(cell, spelling): string | null {
      if (Number.isSafeInteger(cell)) return String(cell);
      const digits = plainDecimal(toNumber(cell, spelling) ?? '');
      return digits !== null && isInt64(digits) ? digits : null;
    },
  },
  real: { expects: 'a number with a clear decimal mark', read: toNumber },
  boolean: { expects: 'true or false', read: (cell) => readTruth(textOf(cell))?.toString() ?? null },
  date: {
    expects: 'a date with a clear order of day and month',
    read: (cell, spelling) => /^[^T]+(?=$|T00:00:00Z)/.exec(toMoment(cell, spelling) ?? '')?.[0] ?? null,
  },
  datetime: { expects: 'a time with a clear order of day and month', read: toMoment },
  json: {
    expects: 'JSON',
    read: (cell) =>
      typeof cell === 'string' && !(/^\s*[[{]/.test(cell) && isJson(cell))
        ? JSON.stringify(cell)
        : isJson(textOf(cell))
          ? textOf(cell)
          : JSON.stringify(textOf(cell)),
  },
};

type Converter = (cell: Cell, place: number) => string | null;

/** Turns the cells of one column into values of a field. `unit` is what places count. */
export function converterFor(field: string, column: ColumnType, unit: string, warnings: Warnings): Converter {
  const { expects, read } = TYPES[column.type];
  return (cell, place) => {
    if (cell === null || cell === undefined) return null;
    const value = typeof cell === 'number' && !Number.isFinite(cell) ? null : read(cell, column);
    if (value !== null && !value.includes('\0')) return value;
    if (value !== null) {
      warnings.add(
        'nul_removed',
        `${unit} ${place}: a NUL character in "${field}" is left out, as text cannot hold it.`,
        { field },
      );
      return value.replaceAll('\0', '');
    }
    const text = textOf(cell).trim();
    if (text === '') return null;
    if (!isMissingMark(text)) {
      throw problem('field_rule.in_file', { unit, place, field, expects, text: quoted(text) });
    }
    warnings.add('missing_value', `${unit} ${place}: ${quoted(text)} in "${field}" is read as no value.`, { field });
    return null;
  };
}
