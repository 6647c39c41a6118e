import { createInterface } from 'node:readline';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { sql } from 'kysely';
import { StartupError } from '../base/startup-error.ts';
import type { Db, Tx } from '../db/database.ts';
import { isSqlError } from '../db/errors.ts';
import { applyMigrations, lockSetup } from '../db/migrate.ts';
import { quoteName } from '../db/names.ts';
import { hasMetesRun, ownTableNames } from '../db/own-tables.ts';
import { isListed } from '../store/crs/listed-crs.ts';
import { watchTable } from '../store/triggers.ts';
import { skipUsedKeys } from '../store/used-keys.ts';
import { FORMAT, FORMAT_VERSION, type Header, type Line, type Row, type TableHead } from './format.ts';
import { readLayers } from './still-layers.ts';

const BATCH_CHARACTERS = 4_000_000;

async function* readLines(source: Readable): AsyncGenerator<[line: Line, length: number]> {
  const input = pipeline(source, createGunzip(), () => {});
  try {
    for await (const text of createInterface({ input })) yield [JSON.parse(text), text.length];
  } catch (error) {
    throw new StartupError(`The file is damaged, or is no backup of Metes (${(error as Error).message}).`);
  }
}

/** The database may have given one of the backup's own SRIDs to another CRS, in which the layers would lie elsewhere. */
async function assertSameCrs(tx: Tx, { columns }: TableHead, rows: readonly Row[]): Promise<void> {
  for (const row of rows) {
    const cell = (name: string): unknown => row[columns.findIndex((column) => column.replaceAll('"', '') === name)];
    if (isListed(`${String(cell('auth_name')).toUpperCase()}:${cell('auth_srid')}`)) continue;
    const { rows: others } = await sql`select from spatial_ref_sys where srid = ${cell('srid')}
      and (srtext, proj4text) is distinct from (${cell('srtext')}::text, ${cell('proj4text')}::text)
      and (auth_name is null or upper(auth_name) <> 'EPSG')`.execute(tx);
    if (others.length === 0) continue;
    throw new StartupError(
      `Nothing was restored. In spatial_ref_sys, the SRID ${cell('srid')} is another CRS than in the backup.`,
    );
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
  if (await hasMetesRun(tx))
    throw new StartupError('Metes has run on this database already. Restore into a new, empty one.');
  await applyMigrations(tx, header.migrations);
  for (const schema of header.schemas ?? []) await sql.raw(`create schema if not exists ${schema}`).execute(tx);
}

/** The first release took every table in the schema `metes` for its own, and stored the rows of others without a definition. */
function isStray({ table, create, shared }: TableHead): boolean {
  return !create && !shared && !ownTableNames().some((name) => table === `"metes".${quoteName(name)}`);
}

function plainTable({ table, columns, types }: TableHead): string {
  return `create table ${table} (${columns.map((column, at) => `${column} ${types[at]}`).join()})`;
}

interface Loaded {
  /** The statements that are left to run. */
  readonly finish: readonly string[];
  readonly strays: string[];
}

async function loadTables(tx: Tx, lines: AsyncIterable<[Line, number]>): Promise<Loaded> {
  const strays: string[] = [];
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
    if (head?.shared) await assertSameCrs(tx, head, rows);
    if (head) await insertRows(tx, head, rows);
    rows = [];
    size = 0;
    if ('finish' in line && line.rowCount === count) return { finish: line.finish, strays };
    if (!('table' in line)) continue;
    head = line;
    if (isStray(head)) strays.push(head.table);
    const create = isStray(head) ? plainTable(head) : head.create;
    if (create) await sql.raw(create).execute(tx);
  }
  throw new StartupError('The backup is incomplete.');
}

/**
 * All or nothing, into a database on which Metes has never run. A backup holds SQL, so restore only your own.
 * Returns the tables that came back without their keys and constraints.
 */
export async function restoreBackup(db: Db, source: Readable): Promise<string[]> {
  const lines = readLines(source);
  const restore = async (tx: Tx): Promise<string[]> => {
    await prepare(tx, (await lines.next()).value?.[0]);
    const { finish, strays } = await loadTables(tx, lines);
    for (const statement of finish) await sql.raw(statement).execute(tx);
    await applyMigrations(tx);
    for (const layer of (await readLayers(tx)).own) {
      await skipUsedKeys(tx, layer);
      await watchTable(tx, layer);
    }
    return strays;
  };
  const strays = await db
    .transaction()
    .execute(restore)
    .catch((error) => {
      throw isSqlError(error) ? new StartupError(`Nothing was restored. The database said: ${error.message}.`) : error;
    });
  await sql`analyze`.execute(db);
  return strays;
}
