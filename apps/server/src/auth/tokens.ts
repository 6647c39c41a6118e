import { createHash, randomBytes } from 'node:crypto';
import type { Db } from '../db/database.ts';
import { announce } from '../events.ts';
import type { User } from './users.ts';

export const TOKEN_LIFETIME_SECONDS = 30 * 24 * 60 * 60;

/** Tells a token from a password in Basic credentials, and lets secret scanners spot one. */
export const TOKEN_PREFIX = 'metes_';

function hashToken(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

export async function issueToken(db: Db, user: User): Promise<string> {
  const token = TOKEN_PREFIX + randomBytes(32).toString('base64url');
  const expiry = new Date(Date.now() + TOKEN_LIFETIME_SECONDS * 1000);
  await db.deleteFrom('metes.tokens').where('user_id', '=', user.id).where('expires_at', '<', new Date()).execute();
  await db
    .insertInto('metes.tokens')
    .values({ hash: hashToken(token), user_id: user.id, expires_at: expiry })
    .execute();
  return token;
}

export function findUserByToken(db: Db, token: string): Promise<User | undefined> {
  return db
    .selectFrom('metes.tokens')
    .innerJoin('metes.users as u', 'u.id', 'user_id')
    .select(['u.id', 'username', 'admin'])
    .where('disabled', '=', false)
    .where('hash', '=', hashToken(token))
    .where((where) => where.or([where('expires_at', 'is', null), where('expires_at', '>', new Date())]))
    .executeTakeFirst();
}

export async function revokeToken(db: Db, user: User, token: string): Promise<void> {
  await db.deleteFrom('metes.tokens').where('hash', '=', hashToken(token)).where('user_id', '=', user.id).execute();
  await announce(db, { type: 'tokens', userId: user.id });
}
