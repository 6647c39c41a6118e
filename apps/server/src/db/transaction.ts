import { setTimeout } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Limits } from '../base/limits.ts';
import type { Db, Tx } from './database.ts';
import { isSqlError, SQL_STATE } from './errors.ts';

const ATTEMPTS = 5;

/** Runs `work` in one transaction, and again if it lost a deadlock, so `work` must have no effect outside `tx`. */
export async function inTransaction<T>(db: Db, work: (tx: Tx) => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await db.transaction().execute(work);
    } catch (error) {
      if (attempt === ATTEMPTS || !isSqlError(error, SQL_STATE.deadlock)) throw error;
      await setTimeout(Math.random() * 25 * attempt);
    }
  }
}

/** Like `inTransaction`, but gives up on a lock that another transaction holds for long. */
export function inBriefTransaction<T>(
  { db, limits }: { readonly db: Db; readonly limits: Limits },
  work: (tx: Tx) => Promise<T>,
): Promise<T> {
  return inTransaction(db, async (tx) => {
    await limitLockWaits(tx, limits.lockTimeoutMs);
    return work(tx);
  });
}

/** Runs several reads against one state of the database. */
export function inSnapshot<T>(db: Db, work: (tx: Tx) => Promise<T>): Promise<T> {
  return db.transaction().setIsolationLevel('repeatable read').setAccessMode('read only').execute(work);
}

/** For the rest of the transaction; 0 waits for ever. */
export async function limitLockWaits(tx: Tx, milliseconds: number): Promise<void> {
  await sql`select set_config('lock_timeout', ${String(milliseconds)}, true)`.execute(tx);
}
