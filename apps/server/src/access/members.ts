import type { Member } from '@metes/api/projects';
import type { Role } from '@metes/model';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { announce } from '../db/events.ts';
import { requireUser } from './accounts.ts';
import { lockProject } from './roles.ts';
import type { User } from './users.ts';

/** By project. */
export async function listMembers(db: Db, ...projects: string[]): Promise<Map<string, Member[]>> {
  const rows = await db
    .selectFrom('metes.members')
    .innerJoin('metes.users', 'id', 'user_id')
    .select(['project_id', 'username', 'role'])
    .where('project_id', '=', sql<string>`any(${projects})`)
    .orderBy(sql`lower(username) collate "C"`)
    .execute();
  const members = new Map(projects.map((project): [string, Member[]] => [project, []]));
  for (const { project_id, ...member } of rows) members.get(project_id)?.push(member);
  return members;
}

/** A null role removes the member. */
export async function setRole(tx: Tx, by: User, project: string, username: string, role: Role | null): Promise<User> {
  const user = await requireUser(tx, username);
  await lockProject(tx, project);
  await tx.deleteFrom('metes.members').where('project_id', '=', project).where('user_id', '=', user.id).execute();
  if (role) await tx.insertInto('metes.members').values({ project_id: project, user_id: user.id, role }).execute();
  const members = (await listMembers(tx, project)).get(project);
  if (!by.admin && !members?.some((member) => member.role === 'admin')) {
    throw problem('last_admin.project');
  }
  await announce(tx, { type: 'members', project });
  return user;
}
