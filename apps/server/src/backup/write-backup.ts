import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { sql } from 'kysely';
import { jsonLine } from '../base/json-line.ts';
import type { Db, Tx } from '../db/database.ts';
import { quoteName } from '../db/names.ts';
import { ownTableNames } from '../db/own-tables.ts';
import { CODE_SQL, CUSTOM } from '../store/crs-catalogue.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { describeTable, tableName } from './describe-table.ts';
import { FORMAT, FORMAT_VERSION, type Line } from './format.ts';
import { withStillLayers } from './still-layers.ts';
import { rowLines } from './table-rows.ts';

const toText: (line: Line) => string = jsonLine;

/** Each after those that it refers to. The order in which they were made will not do, as pg_restore changes that. */
async function ownTables(tx: Tx): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`
    with recursive chain as (
      select oid, 0 as depth from pg_class where relnamespace = 'metes'::regnamespace and relkind = 'r'
        and relname = any(${ownTableNames()})
      union
      select conrelid, depth + 1 from chain join pg_constraint on confrelid = chain.oid
      where connamespace = 'metes'::regnamespace and conrelid <> confrelid
        and (select relname from pg_class where oid = conrelid) = any(${ownTableNames()})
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
    { table: 'spatial_ref_sys', kind: 'shared', where: `${CODE_SQL} in (${codes}) or auth_name = '${CUSTOM}'` },
    ...(await ownTables(tx)).map((table) => ({ table, kind: 'own', where: 'true' })),
    ...layers.map((layer) => ({ table: tableName(layer), kind: 'layer', where: 'true' })),
  ];
  const finish = [] as string[];
  const last = [] as string[];
  let rowCount = 0;
  for (const { table, kind, where } of parts) {
    const { create, sequences, constraints, foreignKeys, ...head } = await describeTable(tx, table);
    yield toText({ ...head, create: kind === 'layer' ? create : undefined, shared: kind === 'shared' || undefined });
    for await (const [text, count] of rowLines(tx, head, where)) {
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
  return withStillLayers(db, async (tx, { all: layers, own }) => {
    // Names are then spelled with their schema, and mean the same to whichever role restores them.
    await sql`select set_config('search_path', extnamespace::regnamespace::text, true)
      from pg_extension where extname = 'postgis'`.execute(tx);
    const projects = await tx.selectFrom('metes.projects').select('crs').execute();
    const crsCodes = [...new Set([...projects, ...layers].flatMap(({ crs }) => crs ?? []))];
    await pipeline(linesOf(tx, own, crsCodes), createGzip({ level: 3 }), target);
    return layers.filter((layer) => !own.includes(layer)).map(({ mapping }) => `${mapping.schema}.${mapping.table}`);
  });
}
