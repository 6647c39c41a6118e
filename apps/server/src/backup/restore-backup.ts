import { createInterface } from 'node:readline';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { sql } from 'kysely';
import { serverAccess } from '../access/roles.ts';
import { StartupError } from '../base/startup-error.ts';
import type { Db, Tx } from '../db/database.ts';
import { isSqlError } from '../db/errors.ts';
import { applyMigrations, lockSetup } from '../db/migrate.ts';
import { loadLayers } from '../store/stored-layer.ts';
import { watchTable } from '../store/triggers.ts';
import { hasTable } from './describe-table.ts';
import { FORMAT, FORMAT_VERSION, type Header, type Line, type Row, type TableHead } from './format.ts';

const BATCH_CHARACTERS = 4_000_000;

async function* readLines(source: Readable): AsyncGenerator<[line: Line, length: number]> {
  const input = pipeline(source, createGunzip(), () => {});
  try {
    for await (const text of createInterface({ input })) yield [JSON.parse(text), text.length];
  } catch (error) {
    throw new StartupError(`The file is damaged, or is no backup of Metes (${(error as Error).message}).`);
  }
}

async function insertRows(tx: Tx, { table, columns, types, shared }: TableHead, rows: readonly Row[]): Promise<void> {
  if (rows.length === 0) return;
  const values = types.map((type, at) => `(cells ->> ${at})::${type}`).join();
  await sql`insert into ${sql.raw(`${table} (${columns.join()}) overriding system value select ${values}`)}
    from jsonb_array_elements(${JSON.stringify(rows)}::jsonb) cells ${sql.raw(shared ? 'on conflict do nothing' : '')}`.execute(
    tx,
  );
}

async function prepare(tx: Tx, header: Partial<Header> | undefined): Promise<void> {
  if (header?.format !== FORMAT || !header.migrations) throw new StartupError('The file is no backup of Metes.');
  if (header.version !== FORMAT_VERSION)
    throw new StartupError('This backup was made by a newer Metes. Upgrade Metes.');
  await lockSetup(tx);
  const { rows } = await sql<{ taken: boolean }>`select to_regnamespace('metes') is not null as taken`.execute(tx);
  if (rows[0].taken) throw new StartupError('Metes has run on this database already. Restore into a new, empty one.');
  await applyMigrations(tx, header.migrations);
  for (const schema of header.schemas ?? []) await sql.raw(`create schema if not exists ${schema}`).execute(tx);
}

/** Returns the statements that are left to run. */
async function loadTables(tx: Tx, lines: AsyncIterable<[Line, number]>): Promise<readonly string[]> {
  let head = undefined as TableHead | undefined;
  let rows = [] as Row[];
  let size = 0;
  let count = 0;
  for await (const [line, length] of lines) {
    const isRow = Array.isArray(line);
    if (isRow) count += 1;
    if (isRow) rows.push(line);
    size += length;
    if (isRow && size < BATCH_CHARACTERS) continue;
    if (head) await insertRows(tx, head, rows);
    rows = [];
    size = 0;
    if ('finish' in line && line.rowCount === count) return line.finish;
    if (!('table' in line)) continue;
    head = line;
    if (head.create) await sql.raw(head.create).execute(tx);
  }
  throw new StartupError('The backup is incomplete.');
}

/** All or nothing, into a database on which Metes has never run. A backup holds SQL, so restore only your own. */
export async function restoreBackup(db: Db, source: Readable): Promise<void> {
  const lines = readLines(source);
  const restore = async (tx: Tx): Promise<void> => {
    await prepare(tx, (await lines.next()).value?.[0]);
    for (const statement of await loadTables(tx, lines)) await sql.raw(statement).execute(tx);
    await applyMigrations(tx);
    const projects = await tx.selectFrom('metes.projects').select('id').execute();
    const layers = await loadLayers(tx, ...projects.map(({ id }) => serverAccess(id)));
    for (const layer of layers) if (!layer.attached && (await hasTable(tx, layer))) await watchTable(tx, layer);
  };
  await db
    .transaction()
    .execute(restore)
    .catch((error) => {
      throw isSqlError(error) ? new StartupError(`Nothing was restored. The database said: ${error.message}.`) : error;
    });
  await sql`analyze`.execute(db);
}
