import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { compareValues } from './compare.ts';
import { plainDecimal } from './decimal.ts';
import type { Feature, FeatureId } from './feature.ts';
import type { Field } from './field.ts';
import { normalizeStoredValue, normalizeValue } from './field-rules.ts';
import { fieldValue } from './key-field.ts';
import { accentBlindPattern, caseBlindPattern } from './text-pattern.ts';
import { equalValues, type Value } from './value.ts';

const ORDER_OPERATORS = ['less', 'lessOrEqual', 'greater', 'greaterOrEqual'] as const;
/** These ignore letter case. */
const TEXT_OPERATORS = ['contains', 'startsWith', 'endsWith'] as const;
export const FILTER_OPERATORS = [
  'equals',
  'notEquals',
  ...ORDER_OPERATORS,
  ...TEXT_OPERATORS,
  'in',
  'isNull',
  'isNotNull',
] as const;
export type FilterOperator = (typeof FILTER_OPERATORS)[number];

/** `in` takes a list, and `isNull` and `isNotNull` take no value. */
export interface Condition {
  readonly field: string;
  readonly op: FilterOperator;
  readonly value?: Value;
  /** Set on the conditions that `checkFilter` makes of a search. */
  readonly ignoresAccents?: boolean;
}

/**
 * The database and `matchesFilter` give the same answer, so unsaved features can be judged beside stored ones.
 * There is no third truth value: an empty field equals only null, and fails every test of order or text.
 */
export type Filter =
  | Condition
  | { readonly and: readonly Filter[] }
  | { readonly or: readonly Filter[] }
  | { readonly not: Filter }
  | { readonly ids: readonly FeatureId[] }
  /** Text that some searchable field contains, whatever its case and accents. */
  | { readonly search: string };

function isSearchable({ type }: Field): boolean {
  return type === 'text' || type === 'integer' || type === 'real' || type === 'date';
}

const isOneOf = (list: readonly string[], op: FilterOperator): boolean => list.includes(op);

/** The operators that make sense for a field. */
export function operatorsFor(field: Field): FilterOperator[] {
  const isOrdered = field.type !== 'json' && field.type !== 'boolean';
  return FILTER_OPERATORS.filter((op) =>
    isOneOf(TEXT_OPERATORS, op) ? isSearchable(field) : isOrdered || !isOneOf(ORDER_OPERATORS, op),
  );
}

function checkCondition(condition: Condition, fields: readonly Field[]): Condition | Refusal {
  const { field: name, op, value = null } = condition;
  const field = fields.find((each) => each.name === name);
  if (!field) return refuse('invalid_filter.field', { field: name });
  if (!operatorsFor(field).includes(op)) return refuse('invalid_filter.operator', { op, field: name });
  if (op === 'isNull' || op === 'isNotNull') return { field: name, op };
  if (op === 'in' && !Array.isArray(value)) return refuse('invalid_filter.list', { field: name });
  if (value === null && op !== 'equals' && op !== 'notEquals')
    return refuse('invalid_filter.value', { op, field: name });
  const values: Value[] = [];
  for (const given of op === 'in' ? (value as Value[]) : [value]) {
    const asText = typeof given === 'number' ? String(given) : given;
    const checked = isOneOf(TEXT_OPERATORS, op)
      ? normalizeValue({ name, type: 'text' }, asText)
      : normalizeStoredValue(field, given);
    if (isRefusal(checked)) return refuse('invalid_filter.wrong_type', { cause: checked.reason });
    values.push(checked.value);
  }
  return { ...condition, value: op === 'in' ? values : values[0] };
}

/** `filter` with each value in its field's own spelling, and a search spelled out as conditions. Pass `fieldsWithKey`. */
export function checkFilter(filter: Filter, fields: readonly Field[]): Filter | Refusal {
  if ('ids' in filter) return filter;
  if ('field' in filter) return checkCondition(filter, fields);
  if ('search' in filter) {
    const or = fields
      .filter(isSearchable)
      .map(({ name }): Filter => ({ field: name, op: 'contains', value: filter.search, ignoresAccents: true }));
    return filter.search === '' ? { and: [] } : checkFilter({ or }, fields);
  }
  const checked = ('not' in filter ? [filter.not] : 'and' in filter ? filter.and : filter.or).map((part) =>
    checkFilter(part, fields),
  );
  const parts = checked as Filter[];
  return (
    checked.find(isRefusal) ?? ('not' in filter ? { not: parts[0] } : 'and' in filter ? { and: parts } : { or: parts })
  );
}

/** The regular expression of a condition on text. */
export function textPattern({ op, value, ignoresAccents }: Condition): string {
  const letters = (ignoresAccents ? accentBlindPattern : caseBlindPattern)(String(value));
  return `${op === 'startsWith' ? '^' : ''}${letters}${op === 'endsWith' ? '$' : ''}`;
}

function testOf(condition: Condition, field: Field): (value: Value) => boolean {
  const { op, value: wanted = null } = condition;
  if (op === 'equals' || op === 'isNull') return (value) => equalValues(value, wanted);
  if (op === 'notEquals' || op === 'isNotNull') return (value) => !equalValues(value, wanted);
  if (op === 'in') return (value) => (wanted as Value[]).some((each) => equalValues(value, each));
  if (isOneOf(TEXT_OPERATORS, op)) {
    const pattern = new RegExp(textPattern(condition), 'u');
    return (value) =>
      value !== null && pattern.test((typeof value === 'number' && plainDecimal(String(value))) || String(value));
  }
  const signs = [op.startsWith('less') ? -1 : 1, ...(op.endsWith('OrEqual') ? [0] : [])];
  return (value) => value !== null && signs.includes(Math.sign(compareValues(field, value, wanted)));
}

/** The test for a filter that `checkFilter` returned. */
export function matchesFilter(
  filter: Filter,
  fields: readonly Field[],
): (feature: Pick<Feature, 'id' | 'properties'>) => boolean {
  if ('ids' in filter) {
    const ids = new Set(filter.ids.map(String));
    return ({ id }) => ids.has(String(id));
  }
  if ('field' in filter) {
    const field = fields.find(({ name }) => name === filter.field) as Field;
    const test = testOf(filter, field);
    return (feature) => test(fieldValue(feature, field));
  }
  if ('search' in filter) throw new Error('A filter has to pass checkFilter first.');
  const tests = ('not' in filter ? [filter.not] : 'and' in filter ? filter.and : filter.or).map((part) =>
    matchesFilter(part, fields),
  );
  if ('not' in filter) return (feature) => !tests[0](feature);
  return 'and' in filter
    ? (feature) => tests.every((test) => test(feature))
    : (feature) => tests.some((test) => test(feature));
}
