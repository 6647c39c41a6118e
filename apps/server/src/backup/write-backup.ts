import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { sql } from 'kysely';
import { serverAccess } from '../access/roles.ts';
import { jsonLine } from '../base/json-line.ts';
import type { Db, Tx } from '../db/database.ts';
import { quoteName } from '../db/names.ts';
import { inSnapshot } from '../db/transaction.ts';
import { loadLayers, type StoredLayer } from '../store/stored-layer.ts';
import { describeTable, hasTable } from './describe-table.ts';
import { FORMAT, FORMAT_VERSION, type Line, type Row, type TableHead } from './format.ts';

const FETCH_BYTES = 4_000_000;
const MOST_FETCHED = 5000;

const toText: (line: Line) => string = jsonLine;
const tableName = ({ mapping }: StoredLayer): string => `${quoteName(mapping.schema)}.${quoteName(mapping.table)}`;

/** Each fetch is sized by the one before, so that huge geometries come a few at a time. */
async function* rowsOf(
  tx: Tx,
  { table, columns }: TableHead,
  where: string,
): AsyncGenerator<[text: string, count: number]> {
  const cells = columns.map((column) => `${column}::text`).join();
  await sql
    .raw(`declare backup no scroll cursor for select to_json(array[${cells}]) as row from ${table} where ${where}`)
    .execute(tx);
  for (let count = 8; ; ) {
    const { rows } = await sql.raw<{ row: Row }>(`fetch ${count} from backup`).execute(tx);
    if (rows.length === 0) break;
    const text = rows.map(({ row }) => toText(row)).join('');
    count = Math.ceil(Math.min(MOST_FETCHED, 4 * count, (rows.length * FETCH_BYTES) / text.length));
    yield [text, rows.length];
  }
  await sql`close backup`.execute(tx);
}

/** Each after those that it refers to. The order in which they were made will not do, as pg_restore changes that. */
async function ownTables(tx: Tx): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`
    with recursive chain as (
      select oid, 0 as depth from pg_class where relnamespace = 'metes'::regnamespace and relkind = 'r'
      union
      select conrelid, depth + 1 from chain join pg_constraint on confrelid = chain.oid
      where connamespace = 'metes'::regnamespace and conrelid <> confrelid
    )
    select relname as name from chain join pg_class using (oid) where relname <> 'migrations'
    group by relname order by max(depth), relname`.execute(tx);
  return rows.map(({ name }) => `"metes".${quoteName(name)}`);
}

async function* linesOf(tx: Tx, layers: readonly StoredLayer[], crsCodes: readonly string[]): AsyncGenerator<string> {
  const migrations = await tx.selectFrom('metes.migrations').select('name').orderBy('name').execute();
  const projects = await tx.selectFrom('metes.projects').select('schema_name').execute();
  const schemas = [
    ...new Set([...projects.map(({ schema_name }) => schema_name), ...layers.map(({ mapping }) => mapping.schema)]),
  ].map(quoteName);
  yield toText({ format: FORMAT, version: FORMAT_VERSION, migrations: migrations.map(({ name }) => name), schemas });

  const codes = crsCodes.map((code) => `'${code.replaceAll("'", "''")}'`).join() || 'null';
  const parts = [
    { table: 'spatial_ref_sys', kind: 'shared', where: `upper(auth_name) || ':' || auth_srid in (${codes})` },
    ...(await ownTables(tx)).map((table) => ({ table, kind: 'own', where: 'true' })),
    ...layers.map((layer) => ({ table: tableName(layer), kind: 'layer', where: 'true' })),
  ];
  const finish = [] as string[];
  const last = [] as string[];
  let rowCount = 0;
  for (const { table, kind, where } of parts) {
    const { create, sequences, constraints, foreignKeys, ...head } = await describeTable(tx, table);
    yield toText({ ...head, create: kind === 'layer' ? create : undefined, shared: kind === 'shared' || undefined });
    for await (const [text, count] of rowsOf(tx, head, where)) {
      rowCount += count;
      yield text;
    }
    finish.push(...sequences, ...(kind === 'layer' ? constraints : []));
    if (kind === 'layer') last.push(...foreignKeys);
  }
  yield toText({ finish: [...finish, ...last], rowCount });
}

/** One state of everything, also while servers run. Returns the tables whose rows it lacks: attached or gone. */
export function writeBackup(db: Db, target: Writable): Promise<string[]> {
  return inSnapshot(db, async (tx) => {
    const projects = await tx.selectFrom('metes.projects').select(['id', 'crs']).execute();
    const layers = await loadLayers(tx, ...projects.map(({ id }) => serverAccess(id)));
    const crsCodes = [...new Set([...projects, ...layers].flatMap(({ crs }) => crs ?? []))];
    const own: StoredLayer[] = [];
    for (const layer of layers) if (!layer.attached && (await hasTable(tx, layer))) own.push(layer);
    await pipeline(linesOf(tx, own, crsCodes), createGzip({ level: 3 }), target);
    return layers.filter((layer) => !own.includes(layer)).map(({ mapping }) => `${mapping.schema}.${mapping.table}`);
  });
}
