import {
  type Condition,
  checkFilter,
  exactNumber,
  type Field,
  type Filter,
  fieldsWithKey,
  type SortKey,
  textPattern,
  type Value,
} from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { sql } from 'kysely';
import { Problem, problem } from '../base/problem.ts';
import { writeValue } from './column-text.ts';
import { keysOf } from './read-features.ts';
import type { StoredLayer } from './stored-layer.ts';
import { COLUMN_TYPES, columnOf, hasKeyIn, isFloat, keyOf, type Sql, valueSql } from './table-sql.ts';

/* These mirror `matchesFilter` and `featureOrder` of the model, and a property test holds them to that. */

const MAX_CONDITIONS = 2000;
const MAX_PATTERN_LENGTH = 2000;
const COMPARISONS: Partial<Record<Condition['op'], string>> = {
  less: '<',
  lessOrEqual: '<=',
  greater: '>',
  greaterOrEqual: '>=',
};

function fieldNamed(layer: StoredLayer, name: string): Field {
  const field = fieldsWithKey(layer).find((each) => each.name === name);
  if (!field) throw problem('invalid_filter.field', { field: name });
  return field;
}

function orderTerms({ type }: Field, value: Sql, natural = false): Sql[] {
  if (type === 'text' && natural) return [sql`${value} collate metes.natural_order`];
  if (type === 'json') return [sql`nullif(${value} is null, true)`];
  return type === 'text' ? [sql`lower(${value} collate "C")`, sql`${value} collate "C"`] : [value];
}

/** With more long numbers than this in one value, they are either all numbers or all strings. */
const MOST_MIXED = 6;

/** A long number in JSON is shown as a string of its digits, so such a string finds both. */
function spellingsOf(field: Field, value: Value): string[] {
  const text = writeValue(field, value);
  if (text === null || field.type !== 'json') return text === null ? [] : [text];
  const pieces = text.split(/("[^"\\]*(?:\\.[^"\\]*)*":?)/);
  const isLong = (piece: string): boolean =>
    piece.endsWith('"') && exactNumber(piece.slice(1, -1)) === piece.slice(1, -1);
  const long = [...pieces.keys()].filter((at) => isLong(pieces[at]));
  const withNumbers = (isNumber: (nth: number) => boolean): string => {
    const numbers = new Set(long.filter((_, nth) => isNumber(nth)));
    return pieces.map((piece, at) => (numbers.has(at) ? piece.slice(1, -1) : piece)).join('');
  };
  if (long.length > MOST_MIXED) return [text, withNumbers(() => true)];
  return Array.from({ length: 2 ** long.length }, (_, choice) => withNumbers((nth) => Boolean((choice >> nth) & 1)));
}

function conditionSql(layer: StoredLayer, condition: Condition): Sql {
  const { op, value = null } = condition;
  const field = fieldNamed(layer, condition.field);
  const type = sql.raw(COLUMN_TYPES[field.type]);
  const column = valueSql(layer, field);
  const present = sql`${column} is not null`;
  if (op === 'isNotNull' || op === 'notEquals') return sql`not ${conditionSql(layer, { ...condition, op: 'equals' })}`;
  if (op === 'isNull' || op === 'equals' || op === 'in') {
    const values = op === 'in' ? (value as Value[]) : [value];
    const texts = values.flatMap((each) => spellingsOf(field, each));
    return sql`(${present} and ${column} = any(${texts}::${type}[]) ${values.includes(null) ? sql`or ${column} is null` : sql``})`;
  }
  const comparison = COMPARISONS[op];
  if (comparison) {
    const left = sql.join(orderTerms(field, column));
    const right = sql.join(orderTerms(field, sql`${writeValue(field, value)}::${type}`));
    return sql`(${present} and (${left}) ${sql.raw(comparison)} (${right}))`;
  }
  const pattern = textPattern(condition);
  // A search has few letters, but many forms of each.
  if (!condition.ignoresAccents && pattern.length > MAX_PATTERN_LENGTH) throw problem('invalid_filter.long_text');
  return sql`(${present} and ${field.type === 'real' ? sql`trim_scale(${column})` : column}::text ~ ${pattern})`;
}

export function filterSql(layer: StoredLayer, wanted: Filter = { and: [] }): Sql {
  const checked = checkFilter(wanted, fieldsWithKey(layer));
  if (isRefusal(checked)) throw new Problem(checked);
  let count = 0;
  const write = (filter: Filter): Sql => {
    if (++count > MAX_CONDITIONS) throw problem('too_large.filter', { limit: MAX_CONDITIONS });
    if ('ids' in filter) return sql`(${hasKeyIn(layer, keysOf(layer, filter.ids))})`;
    if ('not' in filter) return sql`(not ${write(filter.not)})`;
    if ('and' in filter) return sql`(${sql.join([sql`true`, ...filter.and.map(write)], sql` and `)})`;
    if ('or' in filter) return sql`(${sql.join([sql`false`, ...filter.or.map(write)], sql` or `)})`;
    return conditionSql(layer, filter as Condition);
  };
  return write(checked);
}

export function orderSql(layer: StoredLayer, sort: readonly SortKey[]): Sql {
  const terms = sort.flatMap(({ field: name, descending, natural }) => {
    const direction = descending ? sql`desc` : sql`asc`;
    if (name === null) return sql`${keyOf(layer)} ${direction}`;
    const field = fieldNamed(layer, name);
    const column = isFloat(layer, field) ? columnOf(layer, name) : valueSql(layer, field);
    return orderTerms(field, column, natural).map((term) => sql`${term} ${direction} nulls last`);
  });
  return sql.join([...terms, keyOf(layer)]);
}
