import type { WireGeometry } from '@metes/api/features';
import type { Notice, NoticeList } from '@metes/api/history';
import { isRefusal } from '@metes/refusals';
import { sql } from 'kysely';
import type { User } from '../access/users.ts';
import { Problem, problem } from '../base/problem.ts';
import type { CommitChange } from '../commit/request.ts';
import type { Db } from '../db/database.ts';
import { announce } from '../db/events.ts';
import type { Sql } from '../store/table-sql.ts';
import { readGeometry } from '../store/wire.ts';

const MAX_LISTED = 200;

/** Matches the user's notices `n`, with their commits `k`. */
function ownedBy(user: User, project: string, ids?: readonly number[]): Sql {
  return sql`k.id = n.commit_id and k.project_id = ${project} and n.notify_user_id = ${user.id}
    ${ids ? sql`and n.id = any(${ids})` : sql``}`;
}

export async function listNotices(db: Db, user: User, project: string): Promise<NoticeList> {
  const { rows } = await sql<Omit<Notice, 'time'> & { time: Date; count: number }>`
    select n.id, k.commit, k.author, k.time, k.message, n.conflict, count(*) over ()::integer as count
    from metes.conflicts n, metes.commits k where ${ownedBy(user, project)} order by n.id desc limit ${MAX_LISTED}
  `.execute(db);
  return {
    count: rows[0]?.count ?? 0,
    notices: rows.map(({ count: _, time, ...notice }) => ({ ...notice, time: time.toISOString() })),
  };
}

/** Without `ids`, all of them. The conflicts stay with their commits. */
export async function dismissNotices(db: Db, user: User, project: string, ids?: readonly number[]): Promise<void> {
  await sql`update metes.conflicts n set notify_user_id = null from metes.commits k where ${ownedBy(user, project, ids)}`.execute(
    db,
  );
  await announce(db, { type: 'notices', userId: user.id });
}

/** The changes that put the user's values back, based on the commits that overwrote them. */
export async function restoringChanges(
  db: Db,
  user: User,
  project: string,
  ids: readonly number[],
): Promise<CommitChange[]> {
  const { rows } = await sql<Pick<Notice, 'id' | 'commit' | 'conflict'> & { deleted: boolean }>`
    select n.id, k.commit, n.conflict, exists (
      select from metes.changes
      where layer_key = n.layer_key and feature_id = n.conflict ->> 'id' and commit_id = k.id and op = 'delete'
    ) as deleted
    from metes.conflicts n, metes.commits k where ${ownedBy(user, project, ids)} order by n.id`.execute(db);
  const found = new Set(rows.map(({ id }) => id));
  const missing = ids.find((id) => !found.has(id));
  if (missing !== undefined) throw problem('not_found.notice', { id: missing });
  return rows.map(({ commit: baseVersion, conflict: { layer, id, kind, field, theirs }, deleted }): CommitChange => {
    if (kind === 'deleted') return { op: 'delete', layer, id, baseVersion };
    const update = { op: 'update', layer, id, baseVersion, restore: deleted } as const;
    if (field !== null) return { ...update, properties: { [field]: theirs } };
    const geometry = readGeometry(theirs as WireGeometry);
    if (isRefusal(geometry)) throw new Problem(geometry, { status: 422 });
    return { ...update, geometry };
  });
}
