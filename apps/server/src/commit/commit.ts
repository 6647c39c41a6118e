import type { CommitReply, EditProblem } from '@metes/api/commits';
import type { Access, FeatureId } from '@metes/model';
import { sql } from 'kysely';
import { Problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { readVersions } from '../store/deltas.ts';
import { logCommit, numberCommits, readHead, type StartedCommit } from '../store/log.ts';
import { byLayer } from '../store/stored-layer.ts';
import { isConflict, previewOf, toConflict } from './conflicts.ts';
import { editProblem } from './faults.ts';
import { assertUnchanged, judgeUntilLocked } from './hold-ground.ts';
import { judge } from './judge.ts';
import { lock } from './lock.ts';
import { merge } from './merge.ts';
import { takesBackOf } from './replaced.ts';
import { assertEditCount, type Batch, type CommitRequest, type CommitServices, type CommitTerms } from './request.ts';
import { resolve } from './resolve.ts';
import { type RuleOutcome, RuleTrial } from './rule-trial.ts';
import { idOf, type Target } from './targets.ts';
import { write } from './write.ts';

/*
 * The one road by which features change. A batch goes through these stages:
 *
 *   resolve  names each change's layer and feature, checks rights and values, and gives new features their keys
 *   lock     locks the stored features, and reads what happened to them since their authors saw them
 *   merge    lays each change over what is stored, and finds the conflicts
 *   judge    decides whether the merged features may be saved
 *   write    writes rows, history, lineage and notices
 *   rules    holds what the tables now have against the rules of the layers
 *   number   makes the commit the project's next
 *
 * Most commits are one batch. An appended import is opened, gets a batch for each part of the file, and is finished.
 */

/** What became of a batch. Until the commit is finished, the features that it wrote have no version. */
export interface Added extends Omit<CommitReply, 'commit'> {
  /** The edits whose features were written. */
  readonly written: readonly number[];
  /** The keys of the new features, by `featureKey(layer, draft id)`. */
  readonly keys: ReadonlyMap<string, FeatureId>;
}

export interface Committed extends Pick<Added, 'keys'> {
  readonly reply: CommitReply;
}

/** The results of the edits whose features are not written: they keep their version, or never get a key. */
async function unwrittenResults(tx: Tx, targets: readonly Target[]): Promise<CommitReply['results']> {
  const results: CommitReply['results'] = [];
  for (const [layer, own] of byLayer(targets)) {
    const stored = own.flatMap(({ isNew, key }) => (isNew ? [] : key));
    const versions = await readVersions(tx, layer, stored);
    for (const target of own) {
      const result = { id: target.isNew ? null : idOf(target), version: versions.get(target.key) ?? null };
      for (const { edit } of target.steps) results[edit] = result;
    }
  }
  return results;
}

/** A commit that has no number yet. */
export class OpenCommit {
  readonly #tx: Tx;
  readonly #access: Access;
  readonly #terms: CommitTerms;
  readonly #trial: RuleTrial;
  readonly #services: CommitServices;
  #started: StartedCommit | undefined;

  constructor(tx: Tx, access: Access, terms: CommitTerms, services: CommitServices) {
    this.#tx = tx;
    this.#access = access;
    this.#terms = terms;
    this.#trial = new RuleTrial(tx, access, terms.exceptions);
    this.#services = services;
  }

  /** What its history refers to. The row is made on first use, since it locks the project against deletion. */
  async rowId(): Promise<string> {
    return (await this.#start()).id;
  }

  /** A refusal is a thrown Problem. After one, and after a dry run, the transaction is as it was. */
  async add(batch: Batch): Promise<Added> {
    assertEditCount(batch.changes.length, this.#services.limits);
    const started = this.#started;
    const rollBack = async (): Promise<void> => {
      await sql`rollback to savepoint batch; release savepoint batch`.execute(this.#tx);
      this.#started = started;
    };
    await sql`savepoint batch`.execute(this.#tx);
    try {
      const added = await this.#runStages(batch);
      await (batch.dryRun ? rollBack() : sql`release savepoint batch`.execute(this.#tx));
      return added;
    } catch (error) {
      if (error instanceof Problem) await rollBack();
      throw error;
    }
  }

  /**
   * Judges all batches together, and gives the commit its number. From here on the transaction holds the project's lock, so
   * end it soon. After a refusal it has to be rolled back.
   */
  async finish(): Promise<{ number: number; warnings: readonly EditProblem[] }> {
    const tx = this.#tx;
    const access = this.#access;
    const { watch, seenCommit } = this.#terms;
    const { id, head, isRuled } = await this.#start();
    // Doing the edits again may well be what it takes to keep the rules.
    const blameGround = async (error: unknown): Promise<never> => {
      if (watch && error instanceof Problem) await assertUnchanged(tx, access, watch);
      throw error;
    };
    const isDue = isRuled || this.#trial.isDue;
    const verdict = (): Promise<RuleOutcome> => this.#trial.judge(id).catch(blameGround);
    const outcome = isDue ? await judgeUntilLocked(tx, access, head, verdict) : undefined;
    if (watch) await assertUnchanged(tx, access, watch);
    if (outcome && seenCommit !== undefined)
      await assertUnchanged(tx, access, { since: seenCommit, area: outcome.obstacles, shapesOnly: true });
    await outcome?.keep();
    return { number: await numberCommits(tx, access.project, id), warnings: outcome?.warnings ?? [] };
  }

  async #start(): Promise<StartedCommit> {
    this.#started ??= await logCommit(this.#tx, this.#access, this.#terms.message ?? '');
    return this.#started;
  }

  async #runStages(batch: Batch): Promise<Added> {
    const tx = this.#tx;
    const { targets, keys } = await resolve(tx, this.#access, batch, this.#services);
    const locked = await lock(tx, targets);
    // Read once the rows are locked, so that whatever changes them next is later.
    const head = batch.dryRun ? await readHead(tx, this.#access.project) : 0;
    const merged = merge(locked, batch);
    const { warnings, replaced } = await judge(tx, this.#access, merged, batch, this.#services);
    const results = await unwrittenResults(tx, batch.dryRun ? targets : merged.unchanged);
    if (merged.writes.length > 0)
      await write(tx, this.#access, await this.rowId(), {
        targets,
        writes: merged.writes,
        replaced,
        reverts: batch.reverts,
      });
    const started = merged.writes.length > 0 ? await this.#start() : undefined;
    this.#trial.note(batch, merged.writes, started?.isRuled ?? false);
    if (batch.dryRun && started && (started.isRuled || this.#trial.isDue))
      warnings.push(...(await this.#trial.judge(started.id)).warnings);

    const written: number[] = [];
    for (const each of batch.dryRun ? [] : merged.writes) {
      for (const { edit } of each.steps) {
        results[edit] = { id: idOf(each), version: null };
        written.push(edit);
      }
    }
    const format = batch.geometry ?? 'wkt';
    const conflicts = replaced.filter((each) => isConflict(each, this.#access)).map((each) => toConflict(each, format));
    const added = { results, written, warnings, conflicts, keys };
    if (!batch.dryRun) return added;
    const isPreviewed = targets.some(takesBackOf);
    return {
      ...added,
      keys: new Map(),
      preview: isPreviewed ? { head, ...previewOf(merged.writes, replaced, this.#access, format) } : undefined,
    };
  }
}

/** Commits one batch. */
export async function commit(
  tx: Tx,
  access: Access,
  request: CommitRequest,
  services: CommitServices,
): Promise<Committed> {
  const open = new OpenCommit(tx, access, request, services);
  const { written, keys, ...added } = await open.add(request);
  const { results } = added;
  if (request.unlessEmpty && !request.dryRun && written.length === 0) {
    return { reply: { ...added, commit: null, warnings: [editProblem({ edit: 0 }, request.unlessEmpty)] }, keys };
  }
  const { number, warnings } = request.dryRun ? { number: null, warnings: [] } : await open.finish();
  for (const edit of written) results[edit].version = number;
  return { reply: { commit: number, ...added, warnings: [...added.warnings, ...warnings] }, keys };
}
