import type { CommitSummary } from '@metes/api/commits';
import type { WireGeometry } from '@metes/api/features';
import type { Notice, NoticeChoice, NoticeList } from '@metes/api/history';
import { isRefusal } from '@metes/refusals';
import { sql } from 'kysely';
import type { User } from '../access/users.ts';
import { Problem, problem } from '../base/problem.ts';
import type { CommitChange } from '../commit/request.ts';
import type { Db } from '../db/database.ts';
import { announce } from '../db/events.ts';
import type { SummaryRow } from '../store/log.ts';
import { toSummary } from '../store/log.ts';
import type { Sql } from '../store/table-sql.ts';
import { readGeometry } from '../store/wire.ts';

const MAX_LISTED = 200;

/** Whether the commit `k` deleted the feature of the notice `n`. */
const IS_DELETED = sql`exists (
  select from metes.changes
  where layer_key = n.layer_key and feature_id = n.conflict ->> 'id' and commit_id = k.id and op = 'delete'
)`;

/** Matches the user's notices `n`, with their commits `k`. */
function ownedBy(user: User, project: string, { ids, commit }: NoticeChoice = {}): Sql {
  return sql`k.id = n.commit_id and k.project_id = ${project} and n.notify_user_id = ${user.id}
    ${ids ? sql`and n.id = any(${ids})` : sql``} ${commit === undefined ? sql`` : sql`and k.commit = ${commit}`}`;
}

export async function listNotices(db: Db, user: User, project: string): Promise<NoticeList> {
  const { rows } = await sql<SummaryRow & Omit<Notice, keyof CommitSummary> & { count: number; ofCommit: number }>`
    select n.id, k.commit, k.author, k.coauthors, k.time, k.message, n.conflict, ${IS_DELETED} as deleted,
      n.late_edit is not null as late, newest.count, newest."ofCommit"
    from (
      select n.id, count(*) over ()::integer as count, count(*) over (partition by k.id)::integer as "ofCommit"
      from metes.conflicts n, metes.commits k where ${ownedBy(user, project)} order by n.id desc limit ${MAX_LISTED}
    ) newest join metes.conflicts n on n.id = newest.id join metes.commits k on k.id = n.commit_id
    order by n.id desc`.execute(db);
  const counts = new Map(rows.map(({ commit, ofCommit }) => [commit, ofCommit]));
  return {
    count: rows[0]?.count ?? 0,
    notices: rows.map((row) => ({
      id: row.id,
      ...toSummary(row),
      conflict: row.conflict,
      deleted: row.deleted,
      late: row.late,
    })),
    commits: [...counts].map(([commit, count]) => ({ commit, count })),
  };
}

/** The conflicts stay with their commits. */
export async function dismissNotices(db: Db, user: User, project: string, choice: NoticeChoice): Promise<void> {
  const chosen = ownedBy(user, project, choice);
  await sql`with removed as (delete from metes.conflicts n using metes.commits k where ${chosen} and not n.listed)
    update metes.conflicts n set notify_user_id = null from metes.commits k where ${chosen} and n.listed`.execute(db);
  await announce(db, { type: 'notices', userId: user.id });
}

function restoringChange({
  commit,
  conflict,
  deleted,
}: Pick<Notice, 'commit' | 'conflict' | 'deleted'>): CommitChange[] {
  const { layer, id, kind, field, theirs, cause } = conflict;
  const taken = { baseVersion: commit, takesBack: { from: commit } };
  if (kind === 'deleted') return [{ op: 'delete', layer, id, ...taken }];
  const update = { op: 'update', layer, id, ...taken, restore: deleted } as const;
  // A row cannot come back without the one that it refers to.
  const parent = cause ? [{ op: 'update', ...cause, ...taken, restore: true } as const] : [];
  if (field !== null) {
    // It was stored once, so it may be a value that is refused as new input.
    const sources = typeof theirs === 'string' ? [{ [field]: theirs }] : undefined;
    return [...parent, { ...update, properties: { [field]: theirs }, sources }];
  }
  if (deleted && theirs === null) return [update];
  const geometry = readGeometry(theirs as WireGeometry);
  if (isRefusal(geometry)) throw new Problem(geometry, { status: 422 });
  return [{ ...update, geometry }];
}

/** The changes that put the user's values back, based on the commits that overwrote them. */
export async function restoringChanges(
  db: Db,
  user: User,
  project: string,
  choice: NoticeChoice,
): Promise<CommitChange[]> {
  const { rows } = await sql<Pick<Notice, 'id' | 'commit' | 'conflict' | 'deleted'>>`
    select n.id, k.commit, n.conflict, ${IS_DELETED} as deleted
    from metes.conflicts n, metes.commits k where ${ownedBy(user, project, choice)} order by n.id`.execute(db);
  const found = new Set(rows.map(({ id }) => id));
  const missing = choice.ids?.find((id) => !found.has(id));
  if (missing !== undefined) throw problem('not_found.notice', { id: missing });
  const changes = rows.flatMap(restoringChange);
  // No change may follow the delete of its feature.
  return [...changes.filter(({ op }) => op !== 'delete'), ...changes.filter(({ op }) => op === 'delete')];
}
