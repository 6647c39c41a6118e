import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Db } from '../db/database.ts';

export interface User {
  readonly id: number;
  readonly username: string;
  /** A site admin: manages users, and is an admin of every project. */
  readonly admin: boolean;
}

export interface Account {
  readonly user: User;
  readonly passwordHash: string;
  readonly disabled: boolean;
}

export async function createUser(
  db: Db,
  { username, passwordHash, admin = false }: { username: string; passwordHash: string; admin?: boolean },
): Promise<User> {
  const user = await db
    .insertInto('metes.users')
    .values({ username: username.normalize(), password_hash: passwordHash, admin })
    .onConflict((conflict) => conflict.doNothing())
    .returning(['id', 'username', 'admin'])
    .executeTakeFirst();
  if (!user) throw problem('already_exists.user', { username });
  return user;
}

/** Letter case does not matter. */
export async function findAccount(db: Db, username: string): Promise<Account | undefined> {
  const row = await db
    .selectFrom('metes.users')
    .select(['id', 'username', 'admin', 'password_hash', 'disabled'])
    .where(sql`lower(username)`, '=', sql`lower(${username.normalize()})`)
    .executeTakeFirst();
  return (
    row && {
      user: { id: row.id, username: row.username, admin: row.admin },
      passwordHash: row.password_hash,
      disabled: row.disabled,
    }
  );
}
