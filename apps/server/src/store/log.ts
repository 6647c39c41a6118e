import type { CommitSummary } from '@metes/api/commits';
import type { Access } from '@metes/model';
import { sql } from 'kysely';
import { noSuchProject } from '../access/roles.ts';
import { type Problem, problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { announce } from '../db/events.ts';

export interface LoggedCommit extends CommitSummary {
  /** What its changes and conflicts refer to. */
  readonly rowId: string;
}

/** Of the table of commits. */
export interface SummaryRow extends Omit<CommitSummary, 'time' | 'coauthors' | 'exceptions' | 'outside'> {
  readonly outside?: boolean;
  readonly time: Date;
  readonly coauthors: string[] | null;
  readonly exceptions?: CommitSummary['exceptions'] | null;
}

export function toSummary({
  commit,
  author,
  coauthors,
  time,
  message,
  outside,
  exceptions,
}: SummaryRow): CommitSummary {
  const summary = { commit, author, ...(coauthors && { coauthors }), time: time.toISOString(), message };
  return { ...summary, ...(outside && { outside }), ...(exceptions && { exceptions }) };
}

export interface StartedCommit {
  readonly id: string;
  /** The project's newest commit at the time. */
  readonly head: number;
  /** Whether any layer of the project has a rule. */
  readonly isRuled: boolean;
}

/** Starts a commit that has no number yet. From here on, the tables' triggers leave its history to the caller. */
export async function logCommit(
  tx: Tx,
  { project, username: author }: Pick<Access, 'project' | 'username'>,
  message: string,
): Promise<StartedCommit> {
  const row = { project_id: project, author, message };
  const marked = sql<string>`set_config('metes.commit', id::text, true)`.as('id');
  const head = sql<number>`(select head from metes.projects where id = ${project})`.as('head');
  const isRuled = sql<boolean>`exists (
    select from metes.layers where project_id = ${project} and definition -> 'rules' <> '[]')`.as('isRuled');
  return tx.insertInto('metes.commits').values(row).returning([marked, head, isRuled]).executeTakeFirstOrThrow();
}

/** The newest commit. No other gets a number until the transaction ends. */
export async function lockHead(tx: Tx, project: string): Promise<number> {
  const { rows } = await sql<{ head: number }>`
    select head from metes.projects where id = ${project} for no key update`.execute(tx);
  if (rows.length === 0) throw noSuchProject(project);
  return rows[0].head;
}

/**
 * Numbers every commit of the project that has no number, `last` last, and returns the new head. It locks the project
 * until the transaction ends, which is why numbers become visible in order; so call it after everything that may wait.
 */
export async function numberCommits(tx: Tx, project: string, last?: string): Promise<number> {
  const head = await lockHead(tx, project);
  const { rows } = await sql<{ head: number }>`
    with numbered as (
      update metes.commits k set commit = ${head} + waiting.place, unjudged = outside_transaction is not null,
        time = case when outside_transaction is null then clock_timestamp() else time end
      from (
        -- A transaction that built on another made its last change later, even if it began first.
        select id, row_number() over (order by id = ${last ?? 0}, case when outside_transaction is not null then (
          select max(id) from (select id from metes.changes where commit_id = w.id offset 0) own
        ) end, id) as place
        from metes.commits w where project_id = ${project} and commit is null
      ) waiting
      where k.id = waiting.id returning 1
    )
    update metes.projects set head = head + (select count(*) from numbered) where id = ${project} returning head
  `.execute(tx);
  if (rows[0].head > head) await announce(tx, { type: 'commit', project });
  return rows[0].head;
}

export async function readHead(db: Db, project: string): Promise<number> {
  const row = await db.selectFrom('metes.projects').select('head').where('id', '=', project).executeTakeFirst();
  if (!row) throw noSuchProject(project);
  return row.head;
}

interface LogQuery {
  readonly after?: number;
  readonly before?: number;
  readonly limit: number;
  readonly order?: 'oldest' | 'newest';
  readonly author?: string;
  readonly layerKey?: number;
}

export async function listCommits(db: Db, project: string, query: LogQuery): Promise<LoggedCommit[]> {
  const { after = 0, before, limit, order, author, layerKey } = query;
  const conditions = [sql`project_id = ${project} and commit > ${after}`];
  if (before !== undefined) conditions.push(sql`commit < ${before}`);
  if (author !== undefined) conditions.push(sql`(author = ${author} or ${author} = any(coauthors))`);
  if (layerKey !== undefined) {
    conditions.push(sql`(exists (select from metes.changes where commit_id = k.id and layer_key = ${layerKey})
      or k.id = (select commit_id from metes.imports where layer_key = ${layerKey}))`);
  }
  const { rows } = await sql<SummaryRow & { rowId: string }>`
    select id as "rowId", commit, author, coauthors, time, message, exceptions, outside_transaction is not null as outside
    from metes.commits k where ${sql.join(conditions, sql` and `)}
    order by commit ${order === 'newest' ? sql`desc` : sql``} limit ${limit}`.execute(db);
  return rows.map((row) => ({ ...toSummary(row), rowId: row.rowId }));
}

export function noSuchCommit(commit: number): Problem {
  return problem('not_found.commit', { commit });
}

export async function requireCommit(db: Db, project: string, commit: number): Promise<LoggedCommit> {
  const [found] = await listCommits(db, project, { after: commit - 1, limit: 1 });
  if (found?.commit !== commit) throw noSuchCommit(commit);
  return found;
}

export function summarize({ rowId: _, ...summary }: LoggedCommit): CommitSummary {
  return summary;
}
