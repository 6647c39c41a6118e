import type { UserSettings } from '@metes/api/accounts';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import type { User } from './users.ts';

const MAX_BYTES = 1024 * 1024;
const MAX_KEY_LENGTH = 200;

export async function readSettings(db: Db, user: User): Promise<UserSettings> {
  const rows = await db
    .selectFrom('metes.user_settings')
    .select(['key', 'value'])
    .where('user_id', '=', user.id)
    .execute();
  return { settings: Object.fromEntries(rows.map(({ key, value }) => [key, value])) };
}

/** Key by key, so that two tabs that change different settings keep both. */
export async function changeSettings(tx: Tx, user: User, { settings }: UserSettings): Promise<UserSettings> {
  if (Object.keys(settings).some((key) => key.length > MAX_KEY_LENGTH)) {
    throw problem('invalid_request.setting_key', { limit: MAX_KEY_LENGTH });
  }
  await sql`insert into metes.user_settings select ${user.id}, key, value from jsonb_each(${JSON.stringify(settings)})
    on conflict (user_id, key) do update set value = excluded.value`.execute(tx);
  await sql`delete from metes.user_settings where user_id = ${user.id} and value = 'null'`.execute(tx);
  const stored = await readSettings(tx, user);
  if (Buffer.byteLength(JSON.stringify(stored)) <= MAX_BYTES) return stored;
  throw problem('too_large.settings', { limit: MAX_BYTES });
}
