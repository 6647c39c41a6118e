import { sql } from 'kysely';
import { serverAccess } from '../access/roles.ts';
import { StartupError } from '../base/startup-error.ts';
import type { Db, Tx } from '../db/database.ts';
import { isSqlError, SQL_STATE } from '../db/errors.ts';
import { inSnapshot } from '../db/transaction.ts';
import { loadLayers, type StoredLayer } from '../store/stored-layer.ts';
import { hasTable, tableName } from './describe-table.ts';

const ATTEMPTS = 50;

export interface Layers {
  readonly all: readonly StoredLayer[];
  /** Those whose table Metes made, and still has. */
  readonly own: readonly StoredLayer[];
}

export async function readLayers(db: Db): Promise<Layers> {
  const projects = await db.selectFrom('metes.projects').select('id').execute();
  const all = await loadLayers(db, ...projects.map(({ id }) => serverAccess(id)));
  const own: StoredLayer[] = [];
  for (const layer of all) if (!layer.attached && (await hasTable(db, layer))) own.push(layer);
  return { all, own };
}

/** False if one has gone since it was listed, or if whoever alters them came first. LOCK takes no snapshot. */
async function lockTables(tx: Tx, tables: readonly string[]): Promise<boolean> {
  try {
    await sql.raw(`lock table ${['metes.layers', ...tables].join()} in access share mode`).execute(tx);
    return true;
  } catch (error) {
    const causes = [SQL_STATE.undefinedTable, SQL_STATE.undefinedSchema, SQL_STATE.deadlock];
    if (causes.some((code) => isSqlError(error, code))) return false;
    throw error;
  }
}

class Outdated extends Error {}

/**
 * Runs `work` on one state of the database. A snapshot alone is none: it keeps rows as they were, but not the columns
 * of tables. So the tables are locked against being altered before the snapshot is taken.
 */
export async function withStillLayers<T>(db: Db, work: (tx: Tx, layers: Layers) => Promise<T>): Promise<T> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const tables = (await readLayers(db)).own.map(tableName);
    try {
      return await inSnapshot(db, async (tx) => {
        if (!(await lockTables(tx, tables))) throw new Outdated();
        const layers = await readLayers(tx);
        if (!layers.own.every((layer) => tables.includes(tableName(layer)))) throw new Outdated();
        return work(tx, layers);
      });
    } catch (error) {
      if (!(error instanceof Outdated)) throw error;
    }
  }
  throw new StartupError('Layers kept being added or deleted, so the backup found no moment to begin. Try again.');
}
