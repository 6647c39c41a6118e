import { isDeepStrictEqual } from 'node:util';
import type { CommitReply } from '@metes/api/commits';
import { featureKey, type Role } from '@metes/model';
import { Problem } from '../base/problem.ts';
import { WorkerPool } from '../base/worker-pool.ts';
import { commit } from '../commit/commit.ts';
import type { BatchEdit } from '../commit/read-edits.ts';
import type { CommitChange, CommitRequest } from '../commit/request.ts';
import type { Tx } from '../db/database.ts';
import { inSnapshot } from '../db/transaction.ts';
import type { App } from '../http/app/app.ts';
import type { Services } from '../http/app/services.ts';
import type { ToolInputs } from './run-tools.ts';
import { readToolInputs } from './tool-inputs.ts';
import type { ToolJobs } from './tools.worker.ts';

type Made = ReadonlyMap<number, readonly CommitChange[]>;
type Write = (tx: Tx, request: CommitRequest) => Promise<CommitReply>;

/** Commits the batch with each tool's changes in its place, and answers in the batch's own numbering. */
async function commitExpanded(
  tx: Tx,
  request: CommitRequest,
  edits: readonly BatchEdit[],
  made: Made,
  services: Services,
): Promise<CommitReply> {
  const groups = edits.map((edit, index) => (edit.op === 'tool' ? (made.get(index) ?? []) : [edit]));
  const origins = groups.flatMap((group, index) => group.map(() => index));
  const renumber = <T extends { edit: number }>(each: T): T => ({ ...each, edit: origins[each.edit] });
  const { reply } = await commit(tx, { ...request, changes: groups.flat() }, services).catch((error: unknown) => {
    if (!(error instanceof Problem)) throw error;
    const { errors, conflicts } = error.document;
    Object.assign(
      error.document,
      errors && { errors: errors.map(renumber) },
      conflicts && { conflicts: conflicts.map(renumber) },
    );
    throw error;
  });
  let passed = 0;
  const results = groups.map((group, index) => {
    const own = reply.results.slice(passed, passed + group.length);
    passed += group.length;
    if (!made.has(index)) return own[0];
    const standing = own.filter((_, at) => group[at].op !== 'delete');
    return { ...standing[0], ids: standing.map(({ id }) => id) };
  });
  return { ...reply, results, conflicts: reply.conflicts.map(renumber), warnings: reply.warnings.map(renumber) };
}

/**
 * The function that it returns runs a batch's tools before the commit's transaction, so that slow geometry holds no
 * lock and no connection. The commit then locks the features, and runs the tools again only if they have changed since.
 */
export function createToolRunner(
  app: App,
  services: Services,
): (project: string, role: Role, edits: readonly BatchEdit[]) => Promise<Write> {
  const { db, limits } = services;
  const pool = new WorkerPool<ToolJobs>(new URL('./tools.worker.ts', import.meta.url), {
    timeLimitMs: limits.geometryTimeoutMs,
  });
  app.addHook('onClose', () => pool.close());

  return async (project, role, edits) => {
    const tools = edits.filter((edit) => edit.op === 'tool');
    const named = new Set(tools.flatMap(({ layer, ids }) => ids.map((id) => featureKey(layer, id))));
    const relevant = new Map(
      [...edits.entries()].filter(([, edit]) => edit.op === 'tool' || named.has(featureKey(edit.layer, edit.id))),
    );
    const run = (inputs: ToolInputs): Promise<Made> => pool.run('runTools', [relevant, inputs, role, limits]);

    const seen = await inSnapshot(db, (tx) => readToolInputs(tx, project, tools, false));
    const early = run(seen);
    // A refusal waits for the transaction, as the repeat of a request that succeeded must get the first reply instead.
    await Promise.allSettled([early]);
    return async (tx, request) => {
      const held = await readToolInputs(tx, project, tools, true);
      return commitExpanded(tx, request, edits, await (isDeepStrictEqual(held, seen) ? early : run(held)), services);
    };
  };
}
