import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sql } from 'kysely';
import { migrationsFolder } from '../base/paths.ts';
import { StartupError } from '../base/startup-error.ts';
import type { Db, Tx } from './database.ts';
import { isSqlError, SQL_STATE } from './errors.ts';

/** "metes" in ASCII. */
const SETUP_LOCK = 0x6d65746573;

/** Makes servers that start together take turns, until the end of the transaction. */
export async function lockSetup(tx: Tx): Promise<void> {
  await sql`select pg_advisory_xact_lock(${SETUP_LOCK})`.execute(tx);
}

/** Applies the files of migrations/ that are new to this database, in order of name; with `only`, just those. */
export async function applyMigrations(tx: Tx, only?: readonly string[]): Promise<void> {
  const names = (await readdir(migrationsFolder)).filter((name) => name.endsWith('.sql')).sort();
  await lockSetup(tx);
  await installPostgis(tx);
  await sql`create schema if not exists metes;
    create table if not exists metes.migrations (name text primary key, applied_at timestamptz not null default now())
  `.execute(tx);
  const applied = (await tx.selectFrom('metes.migrations').select('name').execute()).map(({ name }) => name);
  const unknown = [...applied, ...(only ?? [])].find((name) => !names.includes(name));
  if (unknown) throw new StartupError(`This data comes from a newer Metes (${unknown}). Upgrade Metes.`);
  for (const name of (only ?? names).filter((candidate) => !applied.includes(candidate))) {
    await sql.raw(await readFile(join(migrationsFolder, name), 'utf8')).execute(tx);
    await tx.insertInto('metes.migrations').values({ name }).execute();
  }
}

/** All or none. */
export async function migrate(db: Db): Promise<void> {
  try {
    await db.transaction().execute((tx) => applyMigrations(tx));
  } catch (error) {
    if (!isSqlError(error, SQL_STATE.insufficientPrivilege)) throw error;
    throw new StartupError(`The database user needs the CREATE right on the database: ${error.message}.`);
  }
}

export async function installPostgis(db: Db): Promise<void> {
  const { rows } = await sql<{ installed: boolean }>`
    select installed_version is not null as installed from pg_available_extensions where name = 'postgis'`.execute(db);
  if (rows[0]?.installed) return;
  if (rows.length === 0) {
    throw new StartupError(
      'This PostgreSQL server lacks PostGIS. Install its PostGIS package, then start Metes again.',
    );
  }
  try {
    await sql`create extension postgis`.execute(db);
  } catch (error) {
    if (!isSqlError(error)) throw error;
    throw new StartupError(
      `PostGIS is not enabled in this database, and Metes could not enable it (${error.message}). ` +
        'Run "CREATE EXTENSION postgis;" there as a superuser.',
    );
  }
}
