import { setTimeout } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Limits } from '../base/limits.ts';
import type { Db, Tx } from './database.ts';
import { isSqlError, SQL_STATE } from './errors.ts';

const ATTEMPTS = 5;

/** By transaction, what is to be done once it has committed. */
const followUps = new WeakMap<Db, ((db: Db) => void)[]>();

/** Calls `work` with the database once `tx` has committed, or at once outside a transaction. */
export function afterCommit(tx: Db, work: (db: Db) => void): void {
  if (!followUps.get(tx)?.push(work)) work(tx);
}

/** For work that cannot be repeated. */
export async function inOneTransaction<T>(db: Db, work: (tx: Tx) => Promise<T>): Promise<T> {
  const waiting: ((db: Db) => void)[] = [];
  const result = await db.transaction().execute((tx) => {
    followUps.set(tx, waiting);
    return work(tx);
  });
  for (const followUp of waiting) followUp(db);
  return result;
}

/** Runs `work` in one transaction, and again if it lost a deadlock, so `work` must have no effect outside `tx`. */
export async function inTransaction<T>(db: Db, work: (tx: Tx) => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await inOneTransaction(db, work);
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
