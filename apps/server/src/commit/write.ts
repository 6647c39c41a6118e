import type { Access } from '@metes/model';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { storeConflicts, type TracedConflict } from './conflicts.ts';
import { explainRefusal, isBrokenRule } from './explain.ts';
import { writeLineage } from './lineage.ts';
import type { Write } from './merge-target.ts';
import { followMerges } from './references/follow-merges.ts';
import { revertMoves } from './references/moves.ts';
import type { Target } from './targets.ts';
import { writeRows } from './write-rows.ts';

interface Judged {
  readonly targets: readonly Target[];
  readonly writes: readonly Write[];
  readonly conflicts: readonly TracedConflict[];
  readonly reverts?: string;
}

/** Within the savepoint `batch`. What the database refuses is thrown as a Problem that names the edit. */
export async function write(
  tx: Tx,
  access: Access,
  commitId: string,
  { targets, writes: own, conflicts, reverts }: Judged,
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
  await storeConflicts(tx, commitId, access, conflicts);
}
