import { plainDecimal } from './decimal.ts';
import { type Feature, type FeatureId, isDraftId } from './feature.ts';
import type { Field } from './field.ts';
import { fieldValue } from './key-field.ts';
import type { Value } from './value.ts';

export interface SortKey {
  /** Null sorts by id. */
  readonly field: string | null;
  readonly descending?: boolean;
  /** Orders text as people do: accents beside their letters, and 2 before 10. */
  readonly natural?: boolean;
}

function compareCodePoints(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function compareNumbers(a: Value, b: Value): number {
  // PostgreSQL puts it above all others.
  if (a === 'NaN' || b === 'NaN') return Number(a === 'NaN') - Number(b === 'NaN');
  if (Number(a) !== Number(b)) return Number(a) < Number(b) ? -1 : 1;
  if (a === b) return 0;
  const endless = (value: Value): number => Number(value === 'Infinity') - Number(value === '-Infinity');
  if (endless(a) !== endless(b)) return endless(a) - endless(b);
  // They differ only in digits that a double does not hold.
  const digits = [a, b].map((value) => (plainDecimal(String(value)) ?? '0').split('.'));
  const scale = Math.max(...digits.map(([, fraction = '']) => fraction.length));
  const [left, right] = digits.map(([whole, fraction = '']) => BigInt(whole + fraction.padEnd(scale, '0')));
  return Number(left - right);
}

function yearOf(moment: string): number {
  if (moment.endsWith('infinity')) return moment === 'infinity' ? Number.MAX_VALUE : -Number.MAX_VALUE;
  return Number.parseInt(moment, 10) * (moment.endsWith('BC') ? -1 : 1);
}

/** Dates or times. Without its zone, a whole second comes before its fractions. */
function compareMoments(a: string, b: string): number {
  const zone = /Z$|(\+00)? BC$|\+00$/;
  return Math.sign(yearOf(a) - yearOf(b)) || compareCodePoints(a.replace(zone, ''), b.replace(zone, ''));
}

/** The same order as the database's collation `metes.natural_order`, whatever the browser's language. */
const NATURAL = new Intl.Collator('en', { numeric: true });

const foldAscii = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

/**
 * Orders two values that are not null as the database does. Text goes by code point with A to Z taken as lower case,
 * which is the same under every locale, unless the order is `natural`. JSON has no order.
 */
export function compareValues({ type }: Field, a: Value, b: Value, natural = false): number {
  if (type === 'json') return 0;
  if (type === 'integer' || type === 'real' || type === 'boolean') return compareNumbers(a, b);
  const left = String(a);
  const right = String(b);
  if (type === 'date' || type === 'datetime') return compareMoments(left, right);
  const order = natural ? NATURAL.compare(left, right) : compareCodePoints(foldAscii(left), foldAscii(right));
  return order || compareCodePoints(left, right);
}

function compareIds(a: FeatureId, b: FeatureId): number {
  const isNumber = (id: FeatureId): boolean => /^-?\d+$/.test(String(id));
  if (isNumber(a) && isNumber(b)) return compareNumbers(a, b);
  return Number(isDraftId(a)) - Number(isDraftId(b)) || compareCodePoints(String(a), String(b));
}

type Sortable = Pick<Feature, 'id' | 'properties'>;

/** The order of a sorted read: empty values last in either direction, ties by id, and new features after stored ones. */
export function featureOrder(sort: readonly SortKey[], fields: readonly Field[]): (a: Sortable, b: Sortable) => number {
  const keys = sort.map(({ field, descending, natural }) => ({
    natural,
    field: fields.find(({ name }) => name === field),
    sign: descending ? -1 : 1,
  }));
  return (a, b) => {
    for (const { field, sign, natural } of keys) {
      if (!field) return sign * compareIds(a.id, b.id);
      const left = fieldValue(a, field);
      const right = fieldValue(b, field);
      const order =
        left === null || right === null
          ? Number(left === null) - Number(right === null)
          : sign * compareValues(field, left, right, natural);
      if (order !== 0) return order;
    }
    return compareIds(a.id, b.id);
  };
}
