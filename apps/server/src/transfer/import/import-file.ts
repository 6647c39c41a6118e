import type { ImportQuery, ImportReply, TransferWarning } from '@metes/api/transfer';
import { requireAccess } from '../../access/roles.ts';
import type { User } from '../../access/users.ts';
import { OpenCommit } from '../../commit/commit.ts';
import type { Tx } from '../../db/database.ts';
import { unguarded } from '../../db/guarded-driver.ts';
import { inOneTransaction, limitLockWaits } from '../../db/transaction.ts';
import { storeCrs } from '../../store/crs/custom-crs.ts';
import { measureLayer } from '../../store/measure-layer.ts';
import { describeLayer } from '../../store/stored-layer.ts';
import { readAhead } from '../io/read-ahead.ts';
import type { RunJob } from '../io/transfer-workers.ts';
import { appendBatches, type Batches, collectBatches, finishAppending } from './append.ts';
import type { LoadedFeature } from './batches.ts';
import type { ImportServices } from './import-services.ts';
import { type Addition, assertNoDoubt, type Creation, planImport, wantedSources } from './plan-import.ts';
import { type FileRequest, surveyFile } from './preview.ts';
import type { ReadingJobs } from './reading.ts';
import { dropStagedTables, StagedTable } from './staging.ts';

export interface ImportRequest extends FileRequest {
  readonly project: string;
  readonly user: User;
  readonly query: ImportQuery;
}

/** Runs some statements of an import in a transaction. */
type Step = <T>(work: (tx: Tx) => Promise<T>) => Promise<T>;

/** Small enough that a batch holds the event loop, or the embedded database, for about a tenth of a second. */
const SMALL_BATCH = 1000;
const LARGE_BATCH = 5000;

class Import {
  readonly #services: ImportServices;
  readonly #runJob: RunJob<ReadingJobs>;
  readonly #request: ImportRequest;
  readonly #total: number;
  readonly #staged = new Map<Creation, StagedTable>();
  readonly #warnings: TransferWarning[] = [];
  #done = 0;

  constructor(services: ImportServices, runJob: RunJob<ReadingJobs>, request: ImportRequest, total: number) {
    this.#services = services;
    this.#runJob = runJob;
    this.#request = request;
    this.#total = total;
  }

  #advance(count: number): void {
    this.#request.signal.throwIfAborted();
    this.#done += count;
    this.#request.onProgress?.({
      step: this.#done < this.#total ? 'loading' : 'finishing',
      done: this.#done,
      total: this.#total,
    });
  }

  #warn({ id }: Creation | Addition, warnings: readonly TransferWarning[]): void {
    this.#warnings.push(...warnings.map((warning) => ({ ...warning, layer: id })));
  }

  async *#batches<T>(
    plan: Creation | Addition,
    batchSize: number,
    next: () => Promise<T | undefined>,
  ): AsyncGenerator<T> {
    const { limits } = this.#services;
    await this.#runJob('startLoad', { ...plan.load, batchSize: Math.min(batchSize, limits.maxEdits) }, limits);
    yield* readAhead(next);
    this.#warn(plan, [...plan.warnings, ...(await this.#runJob('loadWarnings'))]);
  }

  /** Indexing a full table is quickest, but would hold the embedded database for too long. */
  async #stage(plan: Creation, step: Step): Promise<void> {
    const { isEmbedded } = this.#services;
    const table = new StagedTable(plan.layer, plan.srid);
    this.#staged.set(plan, table);
    await step((tx) => table.create(tx));
    if (isEmbedded) await step((tx) => table.index(tx));
    for await (const batch of this.#batches(plan, isEmbedded ? SMALL_BATCH : LARGE_BATCH, () =>
      this.#runJob('nextTableBatch'),
    )) {
      await step((tx) => table.insert(tx, batch));
      this.#advance(batch.count);
    }
    if (!isEmbedded) await step((tx) => table.index(tx));
    await step((tx) => table.analyze(tx, isEmbedded));
  }

  async #run(
    plans: readonly (Creation | Addition)[],
    step: Step,
  ): Promise<{ commit: number; layers: ImportReply['layers'] }> {
    const { limits, isEmbedded } = this.#services;
    const { project, user, query, signal } = this.#request;
    const additions = new Map<Addition, Batches>();
    for (const plan of plans) {
      if ('layer' in plan) await this.#stage(plan, step);
      else {
        const batches = this.#batches<LoadedFeature[]>(plan, SMALL_BATCH, () => this.#runJob('nextFeatures'));
        additions.set(plan, isEmbedded ? await collectBatches(batches, limits) : batches);
      }
    }
    return step(async (tx) => {
      await limitLockWaits(tx, limits.lockTimeoutMs);
      // The user's role may have changed while the file was read.
      const access = await requireAccess(tx, user, project, this.#staged.size > 0 ? 'admin' : 'contributor');
      const message = `Import ${query.filename.split(/[/\\]/).at(-1)}`;
      const commit = new OpenCommit(tx, access, { message }, this.#services);
      const layers = new Map<Creation | Addition, ImportReply['layers'][number]>();
      for (const [plan, batches] of additions) {
        const { count, warnings } = await appendBatches(commit, plan, batches, (more) => this.#advance(more));
        assertNoDoubt(query, warnings);
        this.#warn(plan, warnings);
        layers.set(plan, { ...(await measureLayer(tx, plan.target)), imported: count });
      }
      // Each new layer goes on top, and the file's first should end there.
      for (const [plan, table] of [...this.#staged].reverse()) {
        if (plan.crs) await storeCrs(tx, plan.crs);
        const layer = describeLayer(await table.publish(tx, project, await commit.rowId()));
        layers.set(plan, { ...layer, featureCount: table.count, extent: table.box, imported: table.count });
      }
      const { number, warnings } = await finishAppending(commit);
      for (const plan of additions.keys()) this.#warn(plan, warnings(plan));
      signal.throwIfAborted();
      return { commit: number, layers: plans.flatMap((plan) => layers.get(plan) ?? []) };
    });
  }

  /**
   * On a PostgreSQL server all steps are one transaction, which locks nothing of others' until the last. On the
   * embedded database each is its own, so that other requests run between them, and only the last shows anything.
   */
  async run(plans: readonly (Creation | Addition)[]): Promise<ImportReply> {
    const { db, isEmbedded } = this.#services;
    try {
      const outcome = await (isEmbedded
        ? this.#run(plans, (work) => inOneTransaction(db, work))
        : inOneTransaction(db, (tx) => this.#run(plans, (work) => work(tx))));
      return { ...outcome, warnings: this.#warnings };
    } catch (error) {
      const names = [...this.#staged.values()].map(({ name }) => name);
      if (isEmbedded) await unguarded(() => dropStagedTables(db, names));
      throw error;
    }
  }
}

/** All layers of the file in one commit, or nothing. */
export async function importFile(services: ImportServices, request: ImportRequest): Promise<ImportReply> {
  const { project, user, query, signal } = request;
  request.onProgress?.({ step: 'waiting', done: 0 });
  return services.workers.use(signal, async (runJob) => {
    const surveys = await surveyFile(services, runJob, request, wantedSources(query));
    const access = await requireAccess(services.db, user, project, 'contributor');
    const plans = await planImport(services.db, access, query, surveys);
    const total = surveys.reduce((sum, { featureCount }) => sum + featureCount, 0);
    return new Import(services, runJob, request, total).run(plans);
  });
}
