import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { sql } from 'kysely';
import type { Db, Tx } from '../db/database.ts';
import { inSnapshot } from '../db/transaction.ts';
import { loadLayers, type StoredLayer } from '../layers/stored-layer.ts';
import { describeTable } from './describe-table.ts';
import { FORMAT, FORMAT_VERSION, type Line, type Row, type TableHead } from './format.ts';

const FETCH_BYTES = 4_000_000;
const MOST_FETCHED = 5000;

const quoted = (...names: string[]): string => names.map((name) => `"${name.replaceAll('"', '""')}"`).join('.');
const toText = (line: Line): string => `${JSON.stringify(line)}\n`;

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

async function* linesOf(tx: Tx, layers: readonly StoredLayer[], crsCodes: readonly string[]): AsyncGenerator<string> {
  const migrations = await tx.selectFrom('metes.migrations').select('name').orderBy('name').execute();
  const projects = await tx.selectFrom('metes.projects').select('schema_name').execute();
  const schemas = projects.map(({ schema_name }) => quoted(schema_name));
  yield toText({ format: FORMAT, version: FORMAT_VERSION, migrations: migrations.map(({ name }) => name), schemas });

  // In the order in which the migrations made them, so each comes after those that it refers to.
  const { rows: own } = await sql<{ name: string }>`
    select relname as name from pg_class
    where relnamespace = 'metes'::regnamespace and relkind = 'r' and relname <> 'migrations' order by oid`.execute(tx);
  const usedCrs = `auth_name || ':' || auth_srid in (${crsCodes.map((code) => `'${code.replaceAll("'", "''")}'`).join() || 'null'})`;
  const parts = [
    { table: 'spatial_ref_sys', kind: 'shared', where: usedCrs },
    ...own.map(({ name }) => ({ table: quoted('metes', name), kind: 'own', where: 'true' })),
    ...layers.map(({ mapping }) => ({ table: quoted(mapping.schema, mapping.table), kind: 'layer', where: 'true' })),
  ];
  const [finish, last] = [[] as string[], [] as string[]];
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

/** One state of everything, also while servers run. Returns the attached tables, whose rows it leaves to their owner. */
export function writeBackup(db: Db, target: Writable): Promise<string[]> {
  return inSnapshot(db, async (tx) => {
    const projects = await tx.selectFrom('metes.projects').select(['id', 'crs']).execute();
    const layers = await loadLayers(tx, ...projects.map(({ id }) => id));
    const crsCodes = [...new Set([...projects, ...layers].flatMap(({ crs }) => crs ?? []))];
    const own = layers.filter(({ attached }) => !attached);
    await pipeline(linesOf(tx, own, crsCodes), createGzip({ level: 3 }), target);
    return layers.filter(({ attached }) => attached).map(({ mapping }) => `${mapping.schema}.${mapping.table}`);
  });
}
