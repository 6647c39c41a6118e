import {
  canonicalDateTime,
  exactNumber,
  type FeatureId,
  type Field,
  type FieldType,
  type Properties,
  type Value,
  withLongNumbers,
} from '@metes/model';
import { formatStoredJson, parseStoredJson } from '../base/exact-json.ts';
import type { Column } from '../db/table-mapping.ts';
import type { StoredLayer } from './stored-layer.ts';

/** Values as their columns spell them, by field name. */
export type Texts = Readonly<Record<string, string | null>>;

/** What a field cannot express, such as NaN or a date of "infinity", stays as PostgreSQL spells it. */
const READERS: Record<FieldType, (text: string) => Value> = {
  text: (text) => text,
  integer: (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : text),
  real: (text) =>
    String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : (exactNumber(text) ?? text),
  boolean: (text) => text[0] === 't',
  date: (text) => text,
  datetime: (text) => canonicalDateTime(text) ?? text,
  json: (text) => parseStoredJson(text) as Value,
};

export function readValue(field: Field, text: string | null): Value {
  return text === null ? null : READERS[field.type](text);
}

export function writeValue(field: Field, value: Value): string | null {
  if (value === null) return null;
  return field.type === 'json' ? withLongNumbers(formatStoredJson(value)) : String(value);
}

/** The fields that `texts` has, in the layer's order. */
export function readProperties(fields: readonly Field[], texts: Texts): Properties {
  const properties: Record<string, Value> = {};
  for (const field of fields) {
    if (Object.hasOwn(texts, field.name)) properties[field.name] = readValue(field, texts[field.name]);
  }
  return properties;
}

export function writeProperties(fields: readonly Field[], properties: Properties): Texts {
  const texts: Record<string, string | null> = {};
  for (const field of fields) {
    if (Object.hasOwn(properties, field.name)) texts[field.name] = writeValue(field, properties[field.name]);
  }
  return texts;
}

const INTEGER_BITS: Record<string, number | undefined> = { smallint: 16, integer: 32, bigint: 64 };

export function hasIntegerKey({ key }: { key: Column }): boolean {
  return INTEGER_BITS[key.type] !== undefined;
}

export function hasTextKey({ key }: { key: Column }): boolean {
  return !hasIntegerKey({ key }) && key.type !== 'uuid';
}

export function readKey({ mapping }: StoredLayer, text: string): FeatureId {
  return INTEGER_BITS[mapping.key.type] && Number.isSafeInteger(Number(text)) ? Number(text) : text;
}

/** The id as the key column spells it; undefined if no row can have it. */
export function writeKey({ mapping }: StoredLayer, id: FeatureId): string | undefined {
  const text = String(id);
  const bits = INTEGER_BITS[mapping.key.type];
  if (bits) {
    if (!/^(0|-?[1-9]\d{0,18})$/.test(text)) return undefined;
    return text.length < 5 || BigInt.asIntN(bits, BigInt(text)) === BigInt(text) ? text : undefined;
  }
  if (mapping.key.type !== 'uuid') return text;
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text) ? text.toLowerCase() : undefined;
}
