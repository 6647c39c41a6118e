import { equalValues, type Field, type FieldType, type Value } from '@metes/model';
import type { ColumnRules } from '../db/table-mapping.ts';
import { readValue } from '../store/column-text.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import type { ColumnFacts, TableFacts } from './catalogue.ts';

const TYPE_NAMES: Record<FieldType, readonly string[]> = {
  text: ['text', 'varchar', 'bpchar', 'citext', 'name', 'uuid'],
  integer: ['int2', 'int4', 'int8'],
  real: ['float4', 'float8', 'numeric'],
  boolean: ['bool'],
  date: ['date'],
  datetime: ['timestamp', 'timestamptz'],
  json: ['json', 'jsonb'],
};

/** Their text is long and tells a reader nothing, so they are no fields. */
const UNSHOWN = ['bytea', 'raster', 'geometry', 'geography', 'tsvector', 'vector'];

function knownType({ typeName, labels }: ColumnFacts): FieldType | undefined {
  if (labels) return 'text';
  return (Object.keys(TYPE_NAMES) as FieldType[]).find((type) => TYPE_NAMES[type].includes(typeName));
}

/** A column of another type shows as its text. */
export function fieldTypeOf(column: ColumnFacts): FieldType {
  return knownType(column) ?? 'text';
}

export function isShown({ typeName }: ColumnFacts): boolean {
  return !UNSHOWN.includes(typeName);
}

/** The value of a default that is a plain literal. Any other is left for the database to work out. */
function literalDefault(column: ColumnFacts): Value | undefined {
  const type = fieldTypeOf(column);
  const [, quoted, bare] =
    /^(?:'((?:[^']|'')*)'::[\w ."]+|(\d+(?:\.\d+)?|true|false))$/.exec(column.default ?? '') ?? [];
  const text = quoted?.replaceAll("''", "'") ?? bare;
  const isOfType = type === 'integer' ? /^-?\d+$/.test(text ?? '') : type !== 'date' && type !== 'datetime';
  return text === undefined || !isOfType ? undefined : (readValue({ name: column.name, type }, text) ?? undefined);
}

/** The rules that the table has for a column. `layers` are those that a foreign key can lead to. */
export function rulesOf(column: ColumnFacts, table: TableFacts, layers: readonly StoredLayer[]): ColumnRules {
  if (column.generated || column.alwaysIdentity || !knownType(column)) return { readOnly: true };
  const { references } = column;
  const target = layers.find(
    ({ mapping }) =>
      mapping.schema === references?.schema &&
      mapping.table === references.table &&
      mapping.key.name === references.column,
  );
  const literal = literalDefault(column);
  const length = /^character(?: varying)?\((\d+)\)$/.exec(column.fullType)?.[1];
  const hasDefault = column.default !== null && !column.default.startsWith('NULL');
  return {
    required: (column.notNull && !table.fillsInserts) || undefined,
    unique: column.unique || undefined,
    default: literal,
    generatedDefault: (hasDefault && literal === undefined) || undefined,
    length: length ? Number(length) : undefined,
    values: column.labels ?? undefined,
    references: target?.id,
  };
}

/** Takes over the rules that the table changed, and leaves those that were set in Metes. */
export function withChangedRules(field: Field, before: ColumnRules, after: ColumnRules): Field {
  const names = Object.keys({ ...before, ...after }) as (keyof ColumnRules)[];
  const changed = names.filter((name) => !equalValues(before[name] ?? null, after[name] ?? null));
  return { ...field, ...Object.fromEntries(changed.map((name) => [name, after[name]])) };
}
