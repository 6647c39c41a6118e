import { sql } from 'kysely';
import { Problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { isSqlError, SQL_STATE } from '../db/errors.ts';
import type { Events } from '../db/events.ts';
import { inTransaction, limitLockWaits } from '../db/transaction.ts';
import { judgeOutsideCommits } from '../rules/judge-outside.ts';
import type { Feed } from '../store/feed.ts';
import { numberCommits } from '../store/log.ts';
import { followTable } from './follow-table.ts';

/** PostgreSQL tells only superusers of changes to tables, so open projects are looked at this often. */
const POLL_MS = 2000;
/** Saves queue behind a request for a table's lock, so it gives up soon. */
const LOCK_WAIT_MS = 200;

/** Work that meets a lock, or a project that is gone, is left for the next look. */
async function attempt(db: Db, work: (tx: Tx) => Promise<unknown>): Promise<void> {
  try {
    await inTransaction(db, async (tx) => {
      await limitLockWaits(tx, LOCK_WAIT_MS);
      await work(tx);
    });
  } catch (error) {
    if (!isSqlError(error, SQL_STATE.lockTimeout) && !(error instanceof Problem)) throw error;
  }
}

/** Takes in what other programs have done to the tables of a project: to all, or only to those of some `layers`. */
export async function catchUp(db: Db, project: string, layers?: readonly string[]): Promise<void> {
  const { rows } = await sql<{ altered: number[]; written: boolean }>`
    select exists (select from metes.commits where project_id = ${project} and commit is null) as written, array(
      select key from metes.layers l where project_id = ${project} and ${layers ? sql`id = any(${layers})` : sql`true`}
        and shape is distinct from metes.table_shape(l) order by key
    ) as altered`.execute(db);
  for (const key of rows[0].altered) await attempt(db, (tx) => followTable(tx, project, key));
  if (rows[0].written) await attempt(db, (tx) => numberCommits(tx, project));
}

/** Keeps the projects that someone follows in step with other programs. Returns a function that stops it. */
export function followOutsideChanges(
  db: Db,
  events: Events,
  feed: Feed,
  logError: (error: unknown) => void,
): () => void {
  /** The projects that are catching up, and whether each has to once more. */
  const running = new Map<string, boolean>();
  let isClosed = false;
  const wake = async (project: string): Promise<void> => {
    const isRunning = running.has(project);
    running.set(project, true);
    if (isRunning) return;
    while (running.get(project) && !isClosed) {
      running.set(project, false);
      await catchUp(db, project)
        .then(() => judgeOutsideCommits(db, project))
        .catch((error) => isClosed || logError(error));
    }
    running.delete(project);
  };
  const poll = async (): Promise<void> => {
    for (const project of feed.followedProjects()) await wake(project);
  };
  const timer = setInterval(poll, POLL_MS).unref();
  const unsubscribe = events.subscribe((event) => (event.type === 'outside' ? wake(event.project) : undefined));
  return () => {
    isClosed = true;
    clearInterval(timer);
    unsubscribe();
  };
}
