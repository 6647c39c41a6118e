import { type Access, type Role, roleRefusal } from '@metes/model';
import { Problem, problem } from '../base/problem.ts';
import type { Db } from '../db/database.ts';
import { currentActor } from './actor.ts';
import type { User } from './users.ts';

/** To each project that the user may open, or only to the one named. */
export async function findAccesses(db: Db, user: User, project?: string): Promise<Access[]> {
  const rows = await db
    .selectFrom('metes.projects')
    .leftJoin('metes.members', (join) => join.onRef('project_id', '=', 'id').on('user_id', '=', user.id))
    .select(['id', 'role'])
    .$if(project !== undefined, (query) => query.where('id', '=', project as string))
    .$if(!user.admin, (query) => query.where('role', 'is not', null))
    .execute();
  return rows.map(({ id, role }) => ({
    project: id,
    username: user.username,
    role: user.admin ? 'admin' : (role as Role),
  }));
}

/** For what the server does by itself, and for its operator's commands. */
export function serverAccess(project: string): Access {
  return { project, username: 'Metes', role: 'admin' };
}

export function assertRole(access: Access, least: Role): void {
  const refusal = roleRefusal(access, least);
  if (refusal) throw new Problem(refusal);
}

/** To someone who is no member, a project does not exist. The request's transactions land only while it holds. */
export async function requireAccess(db: Db, user: User, project: string, least: Role): Promise<Access> {
  const [access] = await findAccesses(db, user, project);
  if (!access) throw noSuchProject(project);
  assertRole(access, least);
  currentActor()?.reliesOn(access);
  return access;
}

export function noSuchProject(project: string): Problem {
  return problem('not_found.project', { project });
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
