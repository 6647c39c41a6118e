import { hashPassword, randomPassword } from '../access/passwords.ts';
import { createUser } from '../access/users.ts';
import type { Db } from '../db/database.ts';
import { lockSetup } from '../db/migrate.ts';

export interface FirstStartOptions {
  readonly adminPassword?: string;
  readonly demo?: boolean;
  /** Called once the user `admin` exists, with its password if that was made up here. */
  readonly onFirstStart?: (password: string | undefined) => void;
}

/** Gives a database without users its admin and its demo: both or, if it is cut short, neither. */
export async function prepareFirstStart(
  db: Db,
  { adminPassword, demo, onFirstStart }: FirstStartOptions,
): Promise<void> {
  const password = adminPassword ?? randomPassword();
  const isFirst = await db.transaction().execute(async (tx) => {
    await lockSetup(tx);
    if (await tx.selectFrom('metes.users').select('id').limit(1).executeTakeFirst()) return false;
    const admin = await createUser(tx, { username: 'admin', passwordHash: await hashPassword(password), admin: true });
    if (demo) await (await import('../demo/demo.ts')).createDemo(tx, admin);
    return true;
  });
  if (isFirst) onFirstStart?.(adminPassword === undefined ? password : undefined);
}
