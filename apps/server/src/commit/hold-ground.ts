import type { Access } from '@metes/model';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { findChangeIn, type Watch } from '../store/changed-ground.ts';
import { lockHead } from '../store/log.ts';

/*
 * Two commits that claim the same plot write different rows, so no row's lock parts them, and each is judged without
 * seeing the other. But both have to take the project's lock to get a number. The second to take it finds that a commit has
 * landed where it looked, and is judged again.
 */

/** After that many, it is judged while it holds the lock, and so for the last time. */
const TRIES_WITHOUT_LOCK = 3;

/** Ends with the project's lock held, and with a verdict that no commit has outdated. `head` is from before the first look. */
export async function judgeUntilLocked<Verdict extends Pick<Watch, 'area'>>(
  tx: Tx,
  access: Access,
  head: number,
  judge: () => Promise<Verdict>,
): Promise<Verdict> {
  let since = head;
  for (let tries = 1; ; tries++) {
    const verdict = await judge();
    if (verdict.area.length === 0) return verdict;
    await sql`savepoint numbering`.execute(tx);
    const now = await lockHead(tx, access.project);
    if (now === since || !(await findChangeIn(tx, access, { since, area: verdict.area }))) return verdict;
    if (tries === TRIES_WITHOUT_LOCK) return judge();
    await sql`rollback to savepoint numbering`.execute(tx);
    since = now;
  }
}

/** Takes the project's lock, and refuses if a commit has landed there. */
export async function assertUnchanged(tx: Tx, access: Access, watch: Watch): Promise<void> {
  if (watch.area.length === 0 || (await lockHead(tx, access.project)) <= watch.since) return;
  const commit = await findChangeIn(tx, access, watch);
  if (commit !== undefined) throw problem('ground_changed', { commit });
}
