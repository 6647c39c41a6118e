import type { Limits } from '../../base/limits.ts';
import { Problem } from '../../base/problem.ts';
import { WorkerPool } from '../../base/worker-pool.ts';
import type { TransferJobs } from '../transfer.worker.ts';

const MAX_WAITING = 50;
const IDLE_MS = 30_000;

type Pool = WorkerPool<TransferJobs>;

/** Runs a job in the one worker that holds a transfer's file. */
export type Lane = <Name extends keyof TransferJobs>(
  name: Name,
  ...args: Parameters<TransferJobs[Name]>
) => Promise<Awaited<ReturnType<TransferJobs[Name]>>>;

/** Gives each transfer a worker to itself, and makes the rest wait, which bounds memory and connections. */
export class Lanes {
  readonly #limits: Limits;
  readonly #idle = new Map<Pool, NodeJS.Timeout>();
  readonly #waiting = new Set<() => void>();
  #running = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  async #takeTurn(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.#running < this.#limits.maxTransfers) return void this.#running++;
    if (this.#waiting.size >= MAX_WAITING) {
      throw new Problem(429, 'busy', 'Too many imports and exports are waiting. Try again shortly.', {
        retryAfterSeconds: 10,
      });
    }
    await new Promise<void>((go, fail) => {
      this.#waiting.add(go);
      signal.addEventListener('abort', () => this.#waiting.delete(go) && fail(signal.reason));
    });
  }

  #leaveIdle(pool: Pool): Pool {
    clearTimeout(this.#idle.get(pool));
    this.#idle.delete(pool);
    return pool;
  }

  /** Once this settles, the worker has no file open. */
  async use<T>(signal: AbortSignal, work: (lane: Lane) => Promise<T>): Promise<T> {
    await this.#takeTurn(signal);
    const [ready] = this.#idle.keys();
    const source = new URL('../transfer.worker.ts', import.meta.url);
    const pool: Pool = ready
      ? this.#leaveIdle(ready)
      : new WorkerPool(source, { size: 1, timeLimitMs: this.#limits.readTimeoutMs });
    try {
      return await work((name, ...args) => pool.run(name, args, signal));
    } finally {
      const isReusable = await pool.run('reset', [], signal).then(
        () => true,
        () => false,
      );
      if (isReusable) this.#idle.set(pool, setTimeout(() => this.#leaveIdle(pool).close(), IDLE_MS).unref());
      else await pool.close();
      const [next] = this.#waiting;
      if (this.#waiting.delete(next)) next();
      else this.#running--;
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#idle.keys()].map((pool) => this.#leaveIdle(pool).close()));
  }
}

/** Asks for each item while the one before is being used, so that the worker and the database work at once. */
export async function* readAhead<T>(next: () => Promise<T | undefined>): AsyncGenerator<T> {
  for (let coming = next(); ; ) {
    const item = await coming;
    if (item === undefined) return;
    coming = next();
    coming.catch(() => {});
    yield item;
  }
}
