import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { freeName } from '../db/names.ts';
import type { TableMapping } from '../db/table-mapping.ts';
import type { ColumnFacts, TableFacts } from './catalogue.ts';

/** A view declares no key, but a column with one of these names is usually its table's. */
const KEY_NAMES = /^(id|gid|fid|ogc_fid|objectid|uuid)$/i;

/** The type that the column's values have as keys; undefined if they cannot be keys. */
function keyType({ typeName, type, fullType }: ColumnFacts): string | undefined {
  if (['int2', 'int4', 'int8', 'uuid', 'text', 'varchar', 'bpchar'].includes(typeName)) return type;
  return /^numeric\((\d|1[0-8]),0\)$/.test(fullType) ? 'bigint' : undefined;
}

function primaryColumn({ primaryKey, columns }: TableFacts): ColumnFacts | undefined {
  return primaryKey.length === 1 ? columns.find(({ name }) => name === primaryKey[0]) : undefined;
}

/** Whether triggers can record the table's changes. */
export function isWatchable(table: TableFacts): boolean {
  const column = primaryColumn(table);
  return column !== undefined && keyType(column) !== undefined && !table.missingRights.includes('TRIGGER');
}

export function readOnlyReasonOf(table: TableFacts): string | undefined {
  const { kind, primaryKey, missingRights } = table;
  const column = primaryColumn(table);
  if (kind !== 'table') return `It is a ${kind}, and only tables can be edited.`;
  if (primaryKey.length === 0) return 'Its table has no primary key, so its rows cannot be told apart.';
  if (!column) return 'Its primary key has several columns, and editing takes a key of one column.';
  if (!keyType(column))
    return `Its primary key is of type ${column.fullType}, and editing takes an integer, uuid or text key.`;
  if (missingRights.length === 0) return undefined;
  return `Metes's database user lacks the privilege ${missingRights.join(', ')} on its table.`;
}

async function identifiesRows(db: Db, { schema, table }: TableFacts, { name }: ColumnFacts): Promise<boolean> {
  const { rows } = await sql<{ identifies: boolean }>`
    select count(*) = count(distinct ${sql.id(name)}) as identifies from ${sql.id(schema, table)}`.execute(db);
  return rows[0].identifies;
}

/** The primary key, else a column that tells the rows apart, else a number that is made up on each read. */
export async function chooseKey(db: Db, table: TableFacts): Promise<TableMapping['key']> {
  const usable = table.columns.filter(keyType);
  let column =
    usable.find((each) => each === primaryColumn(table)) ?? usable.find(({ unique, notNull }) => unique && notNull);
  const named = table.kind === 'table' ? undefined : usable.find(({ name }) => KEY_NAMES.test(name));
  if (!column && named && (await identifiesRows(db, table, named))) column = named;
  if (!column) {
    const name = freeName('metes_row', new Set(table.columns.map((each) => each.name)));
    return { name, type: 'bigint', next: null, madeUp: table.isOneFile ? 'place' : 'count' };
  }
  const next = column.generated ? null : (column.default ?? (column.typeName === 'uuid' ? 'gen_random_uuid()' : null));
  return { name: column.name, number: column.number, type: keyType(column) as string, next };
}
