import { hasRole, type Role } from '@metes/model';
import { Problem } from '../base/problem.ts';
import type { Db } from '../db/database.ts';
import type { User } from './users.ts';

/** The user's role in each project that they may open, or only in the one named. */
export async function findRoles(db: Db, user: User, project?: string): Promise<Map<string, Role>> {
  const rows = await db
    .selectFrom('metes.projects')
    .leftJoin('metes.members', (join) => join.onRef('project_id', '=', 'id').on('user_id', '=', user.id))
    .select(['id', 'role'])
    .$if(project !== undefined, (query) => query.where('id', '=', project as string))
    .$if(!user.admin, (query) => query.where('role', 'is not', null))
    .execute();
  return new Map(rows.map(({ id, role }) => [id, user.admin ? 'admin' : (role as Role)]));
}

export function assertRole(role: Role, least: Role): void {
  if (!hasRole(role, least)) throw new Problem(403, 'forbidden', `This takes the role ${least}, and yours is ${role}.`);
}

/** To someone who is no member, a project does not exist. */
export async function requireRole(db: Db, user: User, project: string, least: Role): Promise<Role> {
  const role = (await findRoles(db, user, project)).get(project);
  if (!role) throw noSuchProject(project);
  assertRole(role, least);
  return role;
}

export function noSuchProject(project: string): Problem {
  return new Problem(404, 'not_found', `There is no project "${project}" that you are a member of.`);
}

/** Makes changes to a project's layers and members take turns, until the end of the transaction. */
export async function lockProject(db: Db, project: string): Promise<{ crs: string; schema_name: string }> {
  const row = await db
    .selectFrom('metes.projects')
    .select(['crs', 'schema_name'])
    .where('id', '=', project)
    .forNoKeyUpdate()
    .executeTakeFirst();
  if (!row) throw noSuchProject(project);
  return row;
}
