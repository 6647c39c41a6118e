import {
  compareValues,
  exactNumber,
  type Feature,
  type Field,
  type FieldType,
  formatValue,
  plainDecimal,
  propertyOf,
  type Value,
} from '@metes/model';
import { sizeOf } from '../inherit-properties.ts';

/** One way to make a value of several. */
interface Aggregate {
  readonly label: string;
  /** Without it, it fits all. */
  readonly types?: readonly FieldType[];
  /** Gets the values that are not empty, in the order of the features, and all the features. */
  of(values: readonly Value[], field: Field, features: readonly Feature[]): Value;
}

const NUMBERS: readonly FieldType[] = ['integer', 'real'];
const COUNTABLE: readonly FieldType[] = [...NUMBERS, 'text'];
const ORDERED: readonly FieldType[] = [...COUNTABLE, 'date', 'datetime', 'boolean'];

const total = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0);
const mean = (numbers: readonly number[]): number => total(numbers) / numbers.length;
const median = (sorted: readonly number[]): number =>
  (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
const squares = (numbers: readonly number[], middle = mean(numbers)): number =>
  total(numbers.map((each) => (each - middle) ** 2));
/** Tukey's hinges: each half includes the median of an odd count. */
const lowerQuartile = (sorted: readonly number[]): number => median(sorted.slice(0, (sorted.length + 1) >> 1));
const upperQuartile = (sorted: readonly number[]): number => median(sorted.slice(sorted.length >> 1));

function numeric(label: string, of: (sorted: readonly number[]) => number): Aggregate {
  return { label, types: NUMBERS, of: (values) => of(values.map(Number).sort((a, b) => a - b)) };
}

/** In decimal, so that 0.1 and 0.2 make 0.3 and a 64-bit integer loses no digit. */
function exactSum(values: readonly Value[]): Value {
  const digits = values.map((value) => (plainDecimal(String(value)) ?? '0').split('.'));
  const places = digits.reduce((most, [, fraction = '']) => Math.max(most, fraction.length), 0);
  const sum = digits.reduce((all, [whole, fraction = '']) => all + BigInt(whole + fraction.padEnd(places, '0')), 0n);
  return values.length > 0 ? exactNumber(`${sum}e-${places}`) : null;
}

function weightedMean(_: readonly Value[], { name }: Field, features: readonly Feature[]): number {
  const known = features.filter(({ properties }) => propertyOf(properties, name) !== null);
  const numbers = known.map(({ properties }) => Number(propertyOf(properties, name)));
  const weights = known.map(({ geometry }) => sizeOf(geometry));
  return total(weights) > 0 ? total(numbers.map((number, i) => number * weights[i])) / total(weights) : mean(numbers);
}

function byFrequency(values: readonly Value[], sign: 1 | -1): Value {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(formatValue(value), (counts.get(formatValue(value)) ?? 0) + 1);
  const countOf = (value: Value): number => counts.get(formatValue(value)) ?? 0;
  return values.toSorted((a, b) => sign * (countOf(a) - countOf(b)))[0] ?? null;
}

function extreme(values: readonly Value[], field: Field, sign: 1 | -1): Value {
  return values.toSorted((a, b) => sign * compareValues(field, a, b))[0] ?? null;
}

export const AGGREGATES = {
  sum: { label: 'Sum', types: NUMBERS, of: exactSum },
  mean: numeric('Mean', mean),
  weighted: { label: 'Mean by area or length', types: NUMBERS, of: weightedMean },
  median: numeric('Median', median),
  minimum: { label: 'Minimum', types: ORDERED, of: (values, field) => extreme(values, field, 1) },
  maximum: { label: 'Maximum', types: ORDERED, of: (values, field) => extreme(values, field, -1) },
  range: numeric('Range', (sorted) => sorted[sorted.length - 1] - sorted[0]),
  deviation: numeric('Standard deviation (population)', (numbers) => Math.sqrt(squares(numbers) / numbers.length)),
  sampleDeviation: numeric('Standard deviation (sample)', (numbers) =>
    Math.sqrt(squares(numbers) / (numbers.length - 1)),
  ),
  firstQuartile: numeric('First quartile', lowerQuartile),
  thirdQuartile: numeric('Third quartile', upperQuartile),
  quartileRange: numeric('Interquartile range', (sorted) => upperQuartile(sorted) - lowerQuartile(sorted)),
  majority: { label: 'Majority', of: (values) => byFrequency(values, -1) },
  minority: { label: 'Minority', of: (values) => byFrequency(values, 1) },
  count: { label: 'Count', types: COUNTABLE, of: (values) => values.length },
  distinct: { label: 'Count of distinct values', types: COUNTABLE, of: (values) => new Set(values).size },
  missing: {
    label: 'Count of empty values',
    types: COUNTABLE,
    of: (values, _, features) => features.length - values.length,
  },
  concatenation: { label: 'Concatenation', types: ['text'], of: (values) => values.join(', ') || null },
} satisfies Record<string, Aggregate>;

export type AggregateName = keyof typeof AGGREGATES;

export function aggregatesFor({ type }: Field): AggregateName[] {
  const fits = ({ types }: Aggregate): boolean => types?.includes(type) ?? true;
  return (Object.keys(AGGREGATES) as AggregateName[]).filter((name) => fits(AGGREGATES[name]));
}

/** As a value of the field's type. Empty values do not count. */
export function aggregate(name: AggregateName, field: Field, features: readonly Feature[]): Value {
  const values = features.map(({ properties }) => propertyOf(properties, field.name)).filter((value) => value !== null);
  const { of }: Aggregate = AGGREGATES[name];
  const result = of(values, field, features);
  if (typeof result !== 'number') return result;
  if (!Number.isFinite(result)) return null;
  if (field.type === 'text') return String(result);
  return field.type === 'integer' ? Math.round(result) : result;
}
