import { plainDecimal } from './decimal.ts';
import { type Feature, type FeatureId, isDraftId } from './feature.ts';
import type { Field } from './field.ts';
import { propertyOf, type Value } from './value.ts';

export interface SortKey {
  /** Null sorts by id. */
  readonly field: string | null;
  readonly descending?: boolean;
}

function compareCodePoints(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function compareNumbers(a: Value, b: Value): number {
  if (Number(a) !== Number(b)) return Number(a) < Number(b) ? -1 : 1;
  if (a === b) return 0;
  // They differ only in digits that a double does not hold.
  const digits = [a, b].map((value) => (plainDecimal(String(value)) ?? '0').split('.'));
  const scale = Math.max(...digits.map(([, fraction = '']) => fraction.length));
  const [left, right] = digits.map(([whole, fraction = '']) => BigInt(whole + fraction.padEnd(scale, '0')));
  return Number(left - right);
}

const foldAscii = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

/**
 * Orders two values that are not null as the database does. Text goes by code point with A to Z taken as lower case,
 * which is the same under every locale. JSON has no order.
 */
export function compareValues({ type }: Field, a: Value, b: Value): number {
  if (type === 'json') return 0;
  if (type === 'integer' || type === 'real' || type === 'boolean') return compareNumbers(a, b);
  const left = String(a);
  const right = String(b);
  if (type === 'datetime') return compareCodePoints(left.replace('Z', ''), right.replace('Z', ''));
  return compareCodePoints(foldAscii(left), foldAscii(right)) || compareCodePoints(left, right);
}

function compareIds(a: FeatureId, b: FeatureId): number {
  const isNumber = (id: FeatureId): boolean => /^-?\d+$/.test(String(id));
  if (isNumber(a) && isNumber(b)) return compareNumbers(a, b);
  return Number(isDraftId(a)) - Number(isDraftId(b)) || compareCodePoints(String(a), String(b));
}

type Sortable = Pick<Feature, 'id' | 'properties'>;

/** The order of a sorted read: empty values last in either direction, ties by id, and new features after stored ones. */
export function featureOrder(sort: readonly SortKey[], fields: readonly Field[]): (a: Sortable, b: Sortable) => number {
  const keys = sort.map(({ field, descending }) => ({
    field: fields.find(({ name }) => name === field),
    sign: descending ? -1 : 1,
  }));
  return (a, b) => {
    for (const { field, sign } of keys) {
      if (!field) return sign * compareIds(a.id, b.id);
      const left = propertyOf(a.properties, field.name);
      const right = propertyOf(b.properties, field.name);
      const order =
        left === null || right === null
          ? Number(left === null) - Number(right === null)
          : sign * compareValues(field, left, right);
      if (order !== 0) return order;
    }
    return compareIds(a.id, b.id);
  };
}
