import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { canonicalDateTime, isDate } from './calendar.ts';
import { exactNumber, plainDecimal } from './decimal.ts';
import type { Field, FieldType } from './field.ts';
import { parseExactJson } from './long-numbers.ts';
import { isSpecialValue } from './special-values.ts';
import { equalValues, formatValue, type Properties, propertyOf, type Value } from './value.ts';

/** Wrapped, because a JSON value could look like a refusal. */
export interface Checked {
  readonly value: Value;
}

interface FieldProblem {
  readonly field: string;
  readonly detail: string;
}

const BIGINT_LIMIT = 2n ** 63n;

/** PostgreSQL stores neither NUL nor half a surrogate pair. */
const LONE_SURROGATE = /\p{Surrogate}/u;
const isStorable = (text: string): boolean => !text.includes('\0') && !LONE_SURROGATE.test(text);

function isStorableJson(input: unknown): input is Value {
  if (typeof input === 'string') return isStorable(input);
  if (typeof input === 'number') return Number.isFinite(input);
  if (input === null || typeof input === 'boolean') return true;
  if (typeof input !== 'object' || ArrayBuffer.isView(input)) return false;
  return Object.entries(input).every(([key, member]) => isStorable(key) && isStorableJson(member));
}

function readInteger(input: unknown): Value | undefined {
  if (Number.isSafeInteger(input)) return (input as number) + 0;
  const digits = typeof input === 'string' || typeof input === 'number' ? plainDecimal(String(input)) : null;
  if (digits === null || digits.includes('.')) return undefined;
  if (BigInt(digits) >= BIGINT_LIMIT || BigInt(digits) < -BIGINT_LIMIT) return undefined;
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : digits;
}

function readReal(input: unknown): Value | undefined {
  if (typeof input === 'number') return Number.isFinite(input) ? input + 0 : undefined;
  return typeof input === 'string' ? (exactNumber(input) ?? undefined) : undefined;
}

const TYPES: Record<FieldType, { readonly expects: string; read(input: unknown): Value | undefined }> = {
  text: {
    expects: 'text without NUL or broken characters',
    read: (input) => (typeof input === 'string' && isStorable(input) ? input : undefined),
  },
  integer: { expects: 'a whole number that fits 64 bits', read: readInteger },
  real: { expects: 'a number', read: readReal },
  boolean: { expects: 'true or false', read: (input) => (typeof input === 'boolean' ? input : undefined) },
  date: {
    expects: 'a date like 2024-12-31',
    read: (input) => (typeof input === 'string' && isDate(input) ? input : undefined),
  },
  datetime: {
    expects: 'a time like 2024-12-31T14:30:00Z',
    read: (input) => (typeof input === 'string' ? (canonicalDateTime(input) ?? undefined) : undefined),
  },
  json: { expects: 'JSON without NUL characters', read: (input) => (isStorableJson(input) ? input : undefined) },
};

function excerpt(input: unknown): string {
  const text = typeof input === 'number' || typeof input === 'bigint' ? String(input) : (JSON.stringify(input) ?? '');
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}

/** `input` in the one spelling that its type has. Only the type is checked. */
export function normalizeValue(field: Field, input: unknown): Checked | Refusal {
  if (input === null || input === undefined) return { value: null };
  const { expects, read } = TYPES[field.type];
  const value = read(input);
  if (value !== undefined) return { value };
  return refuse('wrong_type.value', { field: field.name, expects, input: excerpt(input) });
}

/** The same for a value that comes from a stored row, and so may be one that nobody can type. */
export function normalizeStoredValue(field: Field, input: unknown): Checked | Refusal {
  return isSpecialValue(field, input) ? { value: input } : normalizeValue(field, input);
}

function brokenRule({ name: field, type, required, min, max, length, values }: Field, value: Value): Refusal | null {
  if (value === null) return required ? refuse('field_rule.required', { field }) : null;
  if (type === 'integer' || type === 'real') {
    if (min !== undefined && Number(value) < min) return refuse('field_rule.min', { field, min });
    if (max !== undefined && Number(value) > max) return refuse('field_rule.max', { field, max });
  }
  if (type === 'text' && length !== undefined && [...String(value)].length > length) {
    return refuse('field_rule.length', { field, length });
  }
  if (values && !values.some((allowed) => equalValues(allowed, value))) {
    const listed = values.slice(0, 10).map(formatValue).join(', ');
    return refuse('field_rule.values', { field, values: values.length > 10 ? `${listed}, …` : listed });
  }
  return null;
}

/** Applies every rule that needs no other feature; uniqueness is left to the commit. */
export function checkValue(field: Field, input: unknown): Checked | Refusal {
  const checked = normalizeValue(field, input);
  if (isRefusal(checked)) return checked;
  return brokenRule(field, checked.value) ?? checked;
}

/** The same for a value that comes from a stored row. */
export function checkStoredValue(field: Field, input: unknown): Checked | Refusal {
  return isSpecialValue(field, input) ? { value: input } : checkValue(field, input);
}

/** Reads a value that is spelled as in files. No text is no value. What a person types goes through `readTyped`. */
export function parseTypedValue(field: Field, text: string): Checked | Refusal {
  if (field.type === 'text') return checkValue(field, text === '' ? null : text);
  const trimmed = text.trim();
  if (trimmed === '') return checkValue(field, null);
  if (field.type === 'boolean' && /^(true|false)$/i.test(trimmed)) return checkValue(field, /^t/i.test(trimmed));
  if (field.type !== 'json') return checkValue(field, trimmed);
  try {
    return checkValue(field, parseExactJson(trimmed));
  } catch {
    return refuse('wrong_type.json', { field: field.name, example: '{"key": 1}' });
  }
}

export function defaultProperties(fields: readonly Field[]): Properties {
  return Object.fromEntries(fields.flatMap((field) => (field.default == null ? [] : [[field.name, field.default]])));
}

/**
 * Normalises and checks what a change writes. An insert also gains defaults and must hold every required field;
 * an update is judged only on what it names. `isStored` tells the values that come from a stored row.
 */
export function checkProperties(
  fields: readonly Field[],
  input: Readonly<Record<string, unknown>>,
  op: 'insert' | 'update',
  isStored?: (field: Field) => boolean,
): { properties: Properties; problems: FieldProblem[] } {
  const properties: Record<string, Value> = {};
  const problems: FieldProblem[] = [];
  let known = 0;
  for (const field of fields) {
    const named = Object.hasOwn(input, field.name);
    if (named) known++;
    const given = propertyOf(input as Properties, field.name);
    if (field.readOnly) {
      if (given !== null) problems.push({ field: field.name, detail: `"${field.name}" is set by the database.` });
      continue;
    }
    if (!named && (op === 'update' || field.generatedDefault)) continue;
    if (op === 'insert' && given === null && field.generatedDefault && field.required) continue;
    const checked = (isStored?.(field) ? checkStoredValue : checkValue)(field, named ? given : field.default);
    if (isRefusal(checked)) problems.push({ field: field.name, detail: checked.reason });
    else properties[field.name] = checked.value;
  }
  const names = Object.keys(input);
  for (const name of known < names.length ? names : []) {
    if (!fields.some((field) => field.name === name)) {
      problems.push({ field: name, detail: `The layer has no field ${excerpt(name)}.` });
    }
  }
  return { properties, problems };
}
