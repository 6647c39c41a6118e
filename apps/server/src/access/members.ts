import type { Member } from '@metes/api/projects';
import type { Role } from '@metes/model';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { announce } from '../db/events.ts';
import { requireUser } from './accounts.ts';
import { holdRights } from './actor.ts';
import { withdrawOrphanedLinks } from './orphaned-links.ts';
import { lockProject } from './roles.ts';
import type { User } from './users.ts';

export function describeMember({ username, admin }: Pick<User, 'username' | 'admin'>, role: Role): Member {
  return { username, role, ...(admin && { siteAdmin: true }) };
}

/** By project. */
export async function listMembers(db: Db, ...projects: string[]): Promise<Map<string, Member[]>> {
  const rows = await db
    .selectFrom('metes.members')
    .innerJoin('metes.users', 'id', 'user_id')
    .select(['project_id', 'username', 'role', 'admin'])
    .where('project_id', '=', sql<string>`any(${projects})`)
    .orderBy(sql`lower(username) collate "C"`)
    .execute();
  const members = new Map(projects.map((project): [string, Member[]] => [project, []]));
  for (const row of rows) members.get(row.project_id)?.push(describeMember(row, row.role));
  return members;
}

/** A null role removes the member. */
export async function setRole(tx: Tx, by: User, project: string, username: string, role: Role | null): Promise<User> {
  const user = await requireUser(tx, username);
  await lockProject(tx, project);
  await holdRights(tx);
  if (role) {
    // In place, so that a transaction that waits to judge by this row finds the new role in it.
    await tx
      .insertInto('metes.members')
      .values({ project_id: project, user_id: user.id, role })
      .onConflict((conflict) => conflict.columns(['project_id', 'user_id']).doUpdateSet({ role }))
      .execute();
  } else
    await tx.deleteFrom('metes.members').where('project_id', '=', project).where('user_id', '=', user.id).execute();
  await withdrawOrphanedLinks(tx, user);
  const members = (await listMembers(tx, project)).get(project);
  if (!by.admin && !members?.some((member) => member.role === 'admin')) {
    throw problem('last_admin.project');
  }
  await announce(tx, { type: 'members', project });
  return user;
}
