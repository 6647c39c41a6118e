import { createHash, randomBytes } from 'node:crypto';
import type { CreatedToken, TokenInfo } from '@metes/api/accounts';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { announce } from '../db/events.ts';
import { holdRights } from './actor.ts';
import type { User } from './users.ts';

export const SIGN_IN_DAYS = 30;
export const SECONDS_PER_DAY = 24 * 60 * 60;

/** Tells a token from a password in Basic credentials, and lets secret scanners spot one. */
export const TOKEN_PREFIX = 'metes_';

const IS_CURRENT = sql<boolean>`(expires_at is null or expires_at > now())`;

export function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

export function hashToken(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

export function inDays(days: number): Date {
  return new Date(Date.now() + days * SECONDS_PER_DAY * 1000);
}

function describeToken(row: { id: number; name: string | null; created_at: Date; expires_at: Date | null }): TokenInfo {
  return {
    id: row.id,
    name: row.name ?? '',
    created: row.created_at.toISOString(),
    expires: row.expires_at?.toISOString() ?? null,
  };
}

/** One with a name is an API token, which outlives a change of password. */
export async function createToken(db: Db, user: User, name: string | null, days?: number): Promise<CreatedToken> {
  const token = TOKEN_PREFIX + newSecret();
  const values = {
    hash: hashToken(token),
    user_id: user.id,
    name,
    expires_at: days === undefined ? null : inDays(days),
  };
  return {
    ...describeToken(await db.insertInto('metes.tokens').values(values).returningAll().executeTakeFirstOrThrow()),
    token,
  };
}

/** For a sign-in. */
export async function issueToken(db: Db, user: User): Promise<string> {
  return (await createToken(db, user, null, SIGN_IN_DAYS)).token;
}

export function findUserByToken(db: Db, token: string): Promise<User | undefined> {
  return db
    .selectFrom('metes.tokens')
    .innerJoin('metes.users as u', 'u.id', 'user_id')
    .select(['u.id', 'username', 'admin'])
    .where('disabled', '=', false)
    .where('hash', '=', hashToken(token))
    .where(IS_CURRENT)
    .executeTakeFirst();
}

export async function listApiTokens(db: Db, user: User): Promise<TokenInfo[]> {
  const own = db.selectFrom('metes.tokens').selectAll().where('user_id', '=', user.id);
  return (await own.where('name', 'is not', null).where(IS_CURRENT).orderBy('id').execute()).map(describeToken);
}

export async function revokeToken(tx: Tx, user: User, token: string): Promise<void> {
  await holdRights(tx);
  await tx.deleteFrom('metes.tokens').where('hash', '=', hashToken(token)).where('user_id', '=', user.id).execute();
  await announce(tx, { type: 'tokens', userId: user.id });
}

export async function revokeApiToken(tx: Tx, user: User, id: number): Promise<void> {
  await holdRights(tx);
  const own = tx.deleteFrom('metes.tokens').where('user_id', '=', user.id).where('name', 'is not', null);
  if (!(await own.where('id', '=', id).returning('id').executeTakeFirst())) throw problem('not_found.token', { id });
  await announce(tx, { type: 'tokens', userId: user.id });
}
