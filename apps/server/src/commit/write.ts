import type { Access } from '@metes/model';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { storeReplaced } from './conflicts.ts';
import { writeCredits } from './credits.ts';
import { explainRefusal, isBrokenRule } from './explain.ts';
import { writeLineage } from './lineage.ts';
import type { Write } from './merge-target.ts';
import { followMerges } from './references/follow-merges.ts';
import { revertMoves } from './references/moves.ts';
import type { Target } from './targets.ts';
import { writeRows } from './write-rows.ts';
import type { Traced } from './writers.ts';

interface Judged {
  readonly targets: readonly Target[];
  readonly writes: readonly Write[];
  readonly replaced: readonly Traced[];
  readonly reverts?: string;
}

/** Within the savepoint `batch`. What the database refuses is thrown as a Problem that names the edit. */
export async function write(
  tx: Tx,
  access: Access,
  commitId: string,
  { targets, writes: own, replaced, reverts }: Judged,
): Promise<void> {
  const writes = await followMerges(tx, access, commitId, targets, own);
  try {
    if (reverts) await revertMoves(tx, commitId, reverts, true);
    await writeRows(tx, commitId, writes);
    if (reverts) await revertMoves(tx, commitId, reverts, false);
  } catch (error) {
    if (!isBrokenRule(error)) throw error;
    await sql`rollback to savepoint batch`.execute(tx);
    await explainRefusal(tx, error, writes);
  }
  await writeLineage(tx, commitId, targets);
  await writeCredits(tx, access, commitId, writes);
  await storeReplaced(tx, commitId, access, replaced);
}
