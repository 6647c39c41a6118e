import type { AccountInfo } from '@metes/api/accounts';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { announce } from '../db/events.ts';
import { lockSetup } from '../db/migrate.ts';
import { holdRights } from './actor.ts';
import { withdrawOrphanedLinks } from './orphaned-links.ts';
import { hashToken } from './tokens.ts';
import { findAccount, type User } from './users.ts';

const SHOWN = ['username', 'admin', 'disabled'] as const;

export function listAccounts(db: Db): Promise<AccountInfo[]> {
  return db.selectFrom('metes.users').select(SHOWN).orderBy(sql`lower(username) collate "C"`).execute();
}

export async function requireUser(db: Db, username: string): Promise<User> {
  const account = await findAccount(db, username);
  if (!account) throw problem('not_found.user', { username });
  return account.user;
}

export async function setStanding(
  tx: Tx,
  user: User,
  { admin, disabled }: { admin?: boolean; disabled?: boolean },
): Promise<AccountInfo> {
  // Or two admins could each demote the other.
  await lockSetup(tx);
  await holdRights(tx);
  const account = await tx
    .updateTable('metes.users')
    .set({ admin: admin ?? sql`admin`, disabled: disabled ?? sql`disabled` })
    .where('id', '=', user.id)
    .returning(SHOWN)
    .executeTakeFirstOrThrow();
  if (
    !(await tx.selectFrom('metes.users').select('id').where(sql<boolean>`admin and not disabled`).executeTakeFirst())
  ) {
    throw problem('last_admin.site');
  }
  await withdrawOrphanedLinks(tx, user);
  await announce(tx, { type: 'tokens', userId: user.id });
  return account;
}

/** Ends the user's sign-ins, but for the one with `keptToken`, and voids their reset links. */
export async function setPassword(tx: Tx, user: User, passwordHash: string, keptToken = ''): Promise<void> {
  await holdRights(tx);
  await tx.updateTable('metes.users').set({ password_hash: passwordHash }).where('id', '=', user.id).execute();
  const signIns = tx.deleteFrom('metes.tokens').where('user_id', '=', user.id).where('name', 'is', null);
  await signIns.where('hash', '<>', hashToken(keptToken)).execute();
  await tx.deleteFrom('metes.invitations').where('user_id', '=', user.id).execute();
  await announce(tx, { type: 'tokens', userId: user.id });
}
