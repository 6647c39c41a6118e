import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { announce } from '../db/events.ts';

const INTERVAL_MS = 60 * 60 * 1000;

/** Removes what has expired. The embedded database has no autovacuum, so it is vacuumed here. */
export async function keepHouse(db: Db, isEmbedded: boolean): Promise<void> {
  const { rows } = await sql<{ userId: number }>`
    delete from metes.tokens where expires_at < now() returning user_id as "userId"`.execute(db);
  // A socket checks its token again only when it hears this.
  for (const userId of new Set(rows.map((row) => row.userId))) await announce(db, { type: 'tokens', userId });
  await sql`delete from metes.invitations where expires_at < now();
    delete from metes.idempotency_keys where created_at < now() - interval '30 days'`.execute(db);
  if (isEmbedded) await sql`vacuum (analyze)`.execute(db);
}

/** Returns the function that stops it. */
export function startHousekeeping(db: Db, isEmbedded: boolean, onError: (error: unknown) => void): () => void {
  const timer = setInterval(() => keepHouse(db, isEmbedded).catch(onError), INTERVAL_MS).unref();
  return () => clearInterval(timer);
}
