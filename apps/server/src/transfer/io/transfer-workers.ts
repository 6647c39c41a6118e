import { refuse } from '@metes/refusals';
import type { Limits } from '../../base/limits.ts';
import { Problem } from '../../base/problem.ts';
import type { Jobs } from '../../base/serve-jobs.ts';
import { Turns } from '../../base/turns.ts';
import { WorkerPool } from '../../base/worker-pool.ts';

const MAX_WAITING = 50;
const IDLE_MS = 30_000;

/** `reset` closes whatever file the worker holds. */
type FileJobs = Jobs & { reset(): void };

/** Runs a job in the one worker that holds a transfer's file. */
export type RunJob<Module extends Jobs> = <Name extends keyof Module & string>(
  name: Name,
  ...args: Parameters<Module[Name]>
) => Promise<Awaited<ReturnType<Module[Name]>>>;

/** Lends a worker that has at least the jobs of `Module`. */
export interface WorkerLender<Module extends Jobs> {
  use<T>(signal: AbortSignal, work: (run: RunJob<Module>) => Promise<T>): Promise<T>;
}

function busy(): Problem {
  return new Problem(refuse('busy.transfers'), { retryAfterSeconds: 10 });
}

/** Gives each transfer a worker to itself, and makes the rest wait, which bounds memory and connections. */
export class TransferWorkers<Module extends FileJobs> implements WorkerLender<Module> {
  readonly #source: URL;
  readonly #limits: Limits;
  readonly #turns: Turns;
  readonly #idle = new Map<WorkerPool<FileJobs>, NodeJS.Timeout>();

  constructor(source: URL, limits: Limits) {
    this.#source = source;
    this.#limits = limits;
    this.#turns = new Turns({ size: limits.maxTransfers, maxWaiting: MAX_WAITING, whenFull: busy });
  }

  /** Once this settles, the worker has no file open. */
  use<T>(signal: AbortSignal, work: (run: RunJob<Module>) => Promise<T>): Promise<T> {
    return this.#turns.take(async () => {
      const worker = this.#borrow();
      try {
        return await work((name, ...args) => (worker as WorkerPool<Module>).run(name, args, signal));
      } finally {
        await this.#giveBack(worker, signal);
      }
    }, signal);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#idle.keys()].map((worker) => this.#leaveIdle(worker).close()));
  }

  #borrow(): WorkerPool<FileJobs> {
    const [ready] = this.#idle.keys();
    if (ready) return this.#leaveIdle(ready);
    return new WorkerPool(this.#source, { size: 1, timeLimitMs: this.#limits.readTimeoutMs });
  }

  async #giveBack(worker: WorkerPool<FileJobs>, signal: AbortSignal): Promise<void> {
    try {
      await worker.run('reset', [], signal);
    } catch {
      return worker.close();
    }
    this.#idle.set(worker, setTimeout(() => this.#leaveIdle(worker).close(), IDLE_MS).unref());
  }

  #leaveIdle(worker: WorkerPool<FileJobs>): WorkerPool<FileJobs> {
    clearTimeout(this.#idle.get(worker));
    this.#idle.delete(worker);
    return worker;
  }
}
