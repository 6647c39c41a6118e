import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { CommitReply, ToolEdit } from '@metes/api/commits';
import type { Need } from '@metes/edits/reader';
import { TOOLS } from '@metes/edits/tools/registry';
import { type Access, draftId, featureKey } from '@metes/model';
import { Problem } from '../base/problem.ts';
import { WorkerPool } from '../base/worker-pool.ts';
import { commit } from '../commit/commit.ts';
import type { BatchEdit } from '../commit/read-edits.ts';
import type { CommitChange, CommitRequest, CommitServices } from '../commit/request.ts';
import type { Db, Tx } from '../db/database.ts';
import { inSnapshot } from '../db/transaction.ts';
import { readToolInputs, type ToolInputs } from './tool-inputs.ts';
import type { ToolJobs } from './tools.worker.ts';

type Made = ReadonlyMap<number, readonly CommitChange[]>;

/** Commits a batch whose tools have run. */
export type CommitWithTools = (tx: Tx, access: Access, request: CommitRequest) => Promise<CommitReply>;

/** Commits the batch with each tool's changes in its place, and answers in the batch's own numbering. */
async function commitExpanded(
  tx: Tx,
  access: Access,
  request: CommitRequest,
  edits: readonly BatchEdit[],
  made: Made,
  services: CommitServices,
): Promise<CommitReply> {
  const groups = edits.map((edit, index) => (edit.op === 'tool' ? (made.get(index) ?? []) : [edit]));
  const origins = groups.flatMap((group, index) => group.map(() => index));
  const renumber = <T extends { edit: number }>(each: T): T => ({ ...each, edit: origins[each.edit] });
  const { reply } = await commit(tx, access, { ...request, changes: groups.flat() }, services).catch(
    (error: unknown) => {
      if (!(error instanceof Problem)) throw error;
      const { errors, conflicts } = error.options;
      throw new Problem(error.refusal, {
        ...error.options,
        errors: errors?.map(renumber),
        conflicts: conflicts?.map(renumber),
      });
    },
  );
  let passed = 0;
  const results = groups.map((group, index) => {
    const own = reply.results.slice(passed, passed + group.length);
    passed += group.length;
    if (!made.has(index)) return own[0];
    const standing = own.filter((_, at) => group[at].op !== 'delete' && group[at].layer === edits[index].layer);
    return { id: null, version: null, ...standing.at(0), ids: standing.map(({ id }) => id) };
  });
  return { ...reply, results, conflicts: reply.conflicts.map(renumber), warnings: reply.warnings.map(renumber) };
}

/** A tool may find any feature of the batch among its neighbours, and has to be able to name it. */
function withDraftIds(edits: readonly BatchEdit[]): BatchEdit[] {
  return edits.map((edit) => (edit.op === 'insert' && edit.id === '' ? { ...edit, id: draftId(randomUUID()) } : edit));
}

function hasSwitches({ topological, avoidOverlap }: ToolEdit): boolean {
  return Boolean(topological || avoidOverlap);
}

function looksBeyondItsFeatures(edit: ToolEdit): boolean {
  return hasSwitches(edit) || TOOLS.some(({ id, reads }) => id === edit.tool && reads);
}

/** Runs the tools of batches in worker threads. */
export class ToolRunner {
  readonly #db: Db;
  readonly #services: CommitServices;
  readonly #pool: WorkerPool<ToolJobs>;

  constructor(db: Db, services: CommitServices) {
    this.#db = db;
    this.#services = services;
    this.#pool = new WorkerPool(new URL('./tools.worker.ts', import.meta.url), {
      timeLimitMs: services.limits.geometryTimeoutMs,
    });
  }

  /**
   * Runs the tools before the commit's transaction, so that slow geometry holds no lock and no connection. The commit then
   * locks the features, and runs the tools again only if they have changed since.
   */
  async prepare(access: Access, given: readonly BatchEdit[], rebases = false): Promise<CommitWithTools> {
    const tools = given.filter((edit) => edit.op === 'tool');
    const seesAll = rebases || tools.some(looksBeyondItsFeatures);
    const edits = rebases || tools.some(hasSwitches) ? withDraftIds(given) : given;
    const named = new Set(tools.flatMap(({ layer, ids }) => ids.map((id) => featureKey(layer, id))));
    const relevant = new Map(
      [...edits.entries()].filter(
        ([, edit]) => seesAll || edit.op === 'tool' || named.has(featureKey(edit.layer, edit.id)),
      ),
    );

    const readUnlocked = (needs: readonly Need[]): Promise<ToolInputs> =>
      inSnapshot(this.#db, (tx) => readToolInputs(tx, access, tools, needs, { locking: false, rebases }));
    const early = await this.#run(relevant, access, await readUnlocked([]), readUnlocked);
    return async (tx, present, request) => {
      const readLocked = (needs: readonly Need[]): Promise<ToolInputs> =>
        readToolInputs(tx, present, tools, needs, { locking: true, rebases });
      const held = await readLocked(early.inputs.needs);
      const isAsSeen = isDeepStrictEqual([held, present], [early.inputs, access]);
      const { outcome } = isAsSeen ? early : await this.#run(relevant, present, held, readLocked);
      if (outcome instanceof Problem) throw outcome;
      return commitExpanded(tx, present, request, edits, outcome, this.#services);
    };
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  /**
   * Reads more for as long as the tools ask for it. A refusal is returned and not thrown, as the repeat of a request that
   * succeeded must get the first reply instead.
   */
  async #run(
    edits: ReadonlyMap<number, BatchEdit>,
    access: Access,
    first: ToolInputs,
    read: (needs: readonly Need[]) => Promise<ToolInputs>,
  ): Promise<{ inputs: ToolInputs; outcome: Made | Problem }> {
    let inputs = first;
    try {
      for (;;) {
        const outcome = await this.#pool.run('runTools', [edits, inputs, access, this.#services.limits]);
        if ('made' in outcome) return { inputs, outcome: outcome.made };
        inputs = await read([...inputs.needs, ...outcome.missing]);
      }
    } catch (error) {
      if (error instanceof Problem) return { inputs, outcome: error };
      throw error;
    }
  }
}
