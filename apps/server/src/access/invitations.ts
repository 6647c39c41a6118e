import type { CreatedInvitation, Invitation, JoinedInvitation, NewInvitation } from '@metes/api/accounts';
import { hasRole } from '@metes/model';
import { refuse } from '@metes/refusals';
import { type Insertable, type RawBuilder, sql } from 'kysely';
import { Problem, problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import type { Tables } from '../db/tables.ts';
import { requireUser, setPassword } from './accounts.ts';
import { holdRights } from './actor.ts';
import { setRole } from './members.ts';
import { findAccesses, requireAccess } from './roles.ts';
import { hashToken, inDays, newSecret } from './tokens.ts';
import { createUser, type User } from './users.ts';

const RESET_DAYS = 1;

function administers(userId: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`exists (select from metes.members m where m.project_id = i.project_id and m.user_id = ${userId} and m.role = 'admin')`;
}

/** A link works only while its maker could still make it. */
async function selectInvitations(db: Db, condition: RawBuilder<unknown>): Promise<Invitation[]> {
  const { rows } = await sql<Omit<Invitation, 'expires'> & { expires: Date }>`
    select i.id, maker.username as "invitedBy", i.expires_at as expires, i.project_id as project, p.name as "projectName",
      i.role, target.username as resets, maker.admin and i.user_id is null as "canRegister"
    from metes.invitations i join metes.users maker on maker.id = i.created_by
      left join metes.projects p on p.id = i.project_id left join metes.users target on target.id = i.user_id
    where ${condition} and i.expires_at > now() and not maker.disabled and target.disabled is not true
      and (maker.admin or ${administers(sql`maker.id`)})
    order by i.id`.execute(db);
  return rows.map((row) => ({ ...row, expires: row.expires.toISOString() }));
}

export async function readInvitation(db: Db, token: string): Promise<Invitation> {
  const [invitation] = await selectInvitations(db, sql`i.hash = ${hashToken(token)}`);
  if (!invitation) throw deadLink();
  return invitation;
}

function deadLink(): Problem {
  return problem('invalid_invitation');
}

async function store(
  db: Db,
  values: Omit<Insertable<Tables['metes.invitations']>, 'hash'>,
): Promise<CreatedInvitation> {
  const token = newSecret();
  await db
    .insertInto('metes.invitations')
    .values({ ...values, hash: hashToken(token) })
    .execute();
  // After the #, so that it reaches no log.
  return { ...(await readInvitation(db, token)), token, path: `/invite#${token}` };
}

export async function createInvitation(
  db: Db,
  by: User,
  { project, role, days }: NewInvitation & { days: number },
): Promise<CreatedInvitation> {
  if (project !== undefined) await requireAccess(db, by, project, 'admin');
  else if (!by.admin) throw problem('forbidden.site_invitation');
  return store(db, { created_by: by.id, expires_at: inDays(days), ...(project && { project_id: project, role }) });
}

/** It replaces the one that the user had. */
export async function createResetLink(tx: Tx, by: User, user: User): Promise<CreatedInvitation> {
  const { disabled } = await tx
    .selectFrom('metes.users')
    .select('disabled')
    .where('id', '=', user.id)
    .forNoKeyUpdate()
    .executeTakeFirstOrThrow();
  if (disabled) throw new Problem(refuse('account_disabled.reset', { username: user.username }), { status: 409 });
  await holdRights(tx);
  await tx.deleteFrom('metes.invitations').where('user_id', '=', user.id).execute();
  return store(tx, { created_by: by.id, expires_at: inDays(RESET_DAYS), user_id: user.id });
}

/** Those to the projects that the user administers; all of them for a site admin. */
export function listInvitations(db: Db, user: User): Promise<Invitation[]> {
  return selectInvitations(db, user.admin ? sql`true` : administers(sql.val(user.id)));
}

async function remove(db: Db, id: number): Promise<void> {
  if (!(await db.deleteFrom('metes.invitations').where('id', '=', id).returning('id').executeTakeFirst()))
    throw deadLink();
}

export async function withdrawInvitation(db: Db, user: User, id: number): Promise<void> {
  const invitation = (await listInvitations(db, user)).find((each) => each.id === id);
  if (!invitation) throw deadLink();
  if (invitation.project !== null) await requireAccess(db, user, invitation.project, 'admin');
  await remove(db, id);
}

/** Uses the link up, unless it has nothing to give: it never lowers a role. */
async function join(tx: Tx, { id, project, role, invitedBy }: Invitation, user: User): Promise<boolean> {
  if (project === null || role === null) throw problem('invalid_request.no_project');
  const held = (await findAccesses(tx, user, project)).at(0)?.role;
  if (held && hasRole(held, role)) return false;
  await remove(tx, id);
  await setRole(tx, await requireUser(tx, invitedBy), project, user.username, role);
  return true;
}

/** For someone who has an account. */
export async function joinByInvitation(tx: Tx, token: string, user: User): Promise<JoinedInvitation> {
  const invitation = await readInvitation(tx, token);
  return { ...invitation, used: await join(tx, invitation, user) };
}

/** Makes the account, or with a reset link sets the password. */
export async function acceptInvitation(
  tx: Tx,
  token: string,
  username: string | undefined,
  passwordHash: string,
): Promise<User> {
  const invitation = await readInvitation(tx, token);
  if (invitation.resets !== null) {
    await remove(tx, invitation.id);
    const user = await requireUser(tx, invitation.resets);
    await setPassword(tx, user, passwordHash);
    return user;
  }
  if (!invitation.canRegister) throw problem('forbidden.needs_account');
  if (username === undefined) throw problem('invalid_request.username');
  const user = await createUser(tx, { username, passwordHash });
  await (invitation.project === null ? remove(tx, invitation.id) : join(tx, invitation, user));
  return user;
}
