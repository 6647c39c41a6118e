import { createHash } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { sql } from 'kysely';
import type { User } from '../../access/users.ts';
import { problem } from '../../base/problem.ts';
import type { Db, Tx } from '../../db/database.ts';
import { inBriefTransaction } from '../../db/transaction.ts';
import type { Services } from './services.ts';

const MAX_KEY_LENGTH = 255;

/**
 * Runs `work` in a transaction, once for each Idempotency-Key of a user in a project. The key is stored with what
 * `work` wrote, so a repeat waits for a first request that is still running, and runs anew after one that failed.
 */
export async function once<T>(
  services: Services,
  request: FastifyRequest,
  project: string,
  work: (tx: Tx) => Promise<T>,
): Promise<T> {
  const key = request.headers['idempotency-key'];
  if (key === undefined) return inBriefTransaction(services, work);
  if (typeof key !== 'string' || key === '' || key.length > MAX_KEY_LENGTH) {
    throw problem('invalid_request.idempotency_key', { limit: MAX_KEY_LENGTH });
  }
  const hash = createHash('sha256')
    .update(JSON.stringify([request.url, request.body]))
    .digest();
  const row = { project_id: project, user_id: request.user.id, key };
  const isRow = sql<boolean>`project_id = ${project} and user_id = ${row.user_id} and key = ${key}`;
  return inBriefTransaction(services, async (tx) => {
    const isFirst = await tx
      .insertInto('metes.idempotency_keys')
      .values({ ...row, request_hash: hash })
      .onConflict((conflict) => conflict.doNothing())
      .returning('key')
      .executeTakeFirst();
    if (isFirst) {
      const reply = await work(tx);
      await tx
        .updateTable('metes.idempotency_keys')
        .set({ reply: JSON.stringify(reply) })
        .where(isRow)
        .execute();
      return reply;
    }
    const first = await tx
      .selectFrom('metes.idempotency_keys')
      .select(['request_hash', 'reply'])
      .where(isRow)
      .executeTakeFirstOrThrow();
    if (first.request_hash.equals(hash)) return first.reply as T;
    throw problem(first.request_hash.length > 0 ? 'idempotency_key_reused' : 'idempotency_key_reused.cancelled');
  });
}

/** Uses a key up, unless a request has done so. Gives that one's reply, and waits for it if it is still running. */
export async function cancelKey<T>(db: Db, user: User, project: string, key: string): Promise<T | null> {
  const { reply } = await db
    .insertInto('metes.idempotency_keys')
    .values({ project_id: project, user_id: user.id, key, request_hash: Buffer.alloc(0) })
    .onConflict((conflict) => conflict.columns(['project_id', 'user_id', 'key']).doUpdateSet({ key }))
    .returning('reply')
    .executeTakeFirstOrThrow();
  return reply as T | null;
}
