import type { CommitReply } from '@metes/api/commits';
import type { FeatureId } from '@metes/model';
import { sql } from 'kysely';
import type { Limits } from '../base/limits.ts';
import { Problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { readVersions } from '../store/deltas.ts';
import type { LargeGeometries } from '../store/large-geometries.ts';
import { numberCommits, openCommit } from '../store/log.ts';
import { checkValues, draftKeys } from './check-values.ts';
import { storeConflicts, toConflict, traceConflicts } from './conflicts.ts';
import { explainRefusal, isBrokenRule } from './explain.ts';
import { planCommit } from './plan.ts';
import type { CommitRequest } from './request.ts';
import { byLayer, findTargets, idOf, type Target } from './targets.ts';
import { writeRows } from './write.ts';

export interface CommitServices {
  readonly limits: Limits;
  /** Without it, geometries of any size are checked on this thread. */
  readonly large?: LargeGeometries;
}

export interface Committed {
  readonly reply: CommitReply;
  /** The keys of the new features, by `featureKey(layer, draft id)`. */
  readonly keys: ReadonlyMap<string, FeatureId>;
}

export function assertEditCount(count: number, { maxEdits }: Limits): void {
  if (count > maxEdits) throw new Problem(413, 'too_large', `A commit may have at most ${maxEdits} edits.`);
}

/** The results of the edits whose features are not written: they keep their version, or never get a key. */
async function unwrittenResults(tx: Tx, targets: readonly Target[]): Promise<CommitReply['results']> {
  const results: CommitReply['results'] = [];
  for (const [layer, own] of byLayer(targets)) {
    const versions = await readVersions(
      tx,
      layer,
      own.flatMap(({ isNew, key }) => (isNew ? [] : key)),
    );
    for (const target of own) {
      const result = { id: target.isNew ? null : idOf(target), version: versions.get(target.key) ?? null };
      for (const { edit } of target.steps) results[edit] = result;
    }
  }
  return results;
}

async function apply(tx: Tx, request: CommitRequest, { limits, large }: CommitServices): Promise<Committed> {
  const { project, user, message = '', dryRun, geometry = 'wkt' } = request;
  const targets = await findTargets(tx, request);
  const keys = draftKeys(targets);
  checkValues(targets, keys, limits);
  const { writes, unchanged, warnings, ...plan } = await planCommit(tx, request, targets, large);
  const traced = await traceConflicts(tx, plan.conflicts);
  const conflicts = traced.map((conflict) => toConflict(conflict, geometry));
  if (conflicts.length > 0 && request.onConflict === 'reject') {
    const [{ id, layer, author }] = conflicts;
    const detail = `Feature ${id} of ${layer} was changed by ${author ?? 'someone else'} in the meantime. Nothing was saved.`;
    throw new Problem(409, 'conflict', detail, { conflicts });
  }
  const results = await unwrittenResults(tx, dryRun ? targets : unchanged);
  const commitId = request.partOf ?? (await openCommit(tx, project, user.username, message));
  await writeRows(tx, commitId, writes).catch(async (error) => {
    if (!isBrokenRule(error)) throw error;
    await sql`rollback to savepoint batch`.execute(tx);
    throw await explainRefusal(tx, error, writes);
  });
  if (dryRun) return { reply: { commit: null, results, conflicts, warnings }, keys: new Map() };

  await storeConflicts(tx, commitId, user, traced);
  const number = request.partOf ? null : await numberCommits(tx, project, commitId);
  for (const write of writes) for (const { edit } of write.steps) results[edit] = { id: idOf(write), version: number };
  return { reply: { commit: number, results, conflicts, warnings }, keys };
}

/**
 * The one road by which features change: rights, field rules, conflicts and history are applied here. A refusal is a
 * thrown Problem, after which `tx` is as it was. On success `tx` holds the project's lock, so end it soon.
 */
export async function commit(tx: Tx, request: CommitRequest, services: CommitServices): Promise<Committed> {
  assertEditCount(request.changes.length, services.limits);
  const rollBack = sql`rollback to savepoint batch; release savepoint batch`;
  await sql`savepoint batch`.execute(tx);
  try {
    const committed = await apply(tx, request, services);
    await (request.dryRun ? rollBack : sql`release savepoint batch`).execute(tx);
    return committed;
  } catch (error) {
    if (error instanceof Problem) await rollBack.execute(tx);
    throw error;
  }
}
