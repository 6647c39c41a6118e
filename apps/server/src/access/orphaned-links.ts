import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import type { User } from './users.ts';

/** After a change to the rights of `user`: withdraws for good the links that they could not make, or get, any more. */
export async function withdrawOrphanedLinks(tx: Tx, user: User): Promise<void> {
  await sql`
    delete from metes.invitations i using metes.users u
    where u.id = ${user.id} and u.id in (i.created_by, i.user_id) and (u.disabled or u.id = i.created_by and not u.admin
      and not exists (select from metes.members where project_id = i.project_id and user_id = u.id and role = 'admin'))
  `.execute(tx);
}
