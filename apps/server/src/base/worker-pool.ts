import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { Problem, problem } from './problem.ts';
import type { JobMessage, JobRequest, Jobs } from './serve-jobs.ts';
import { startWorker } from './start-worker.ts';
import { Turns } from './turns.ts';

interface PoolOptions {
  /** Counts from when a worker takes the job. */
  readonly timeLimitMs: number;
  /** At least two by default, so that one slow job does not hold up the rest. */
  readonly size?: number;
  readonly maxWaiting?: number;
  /** Ends a worker that has had no job for this long. Such a pool keeps no process alive, and need not be closed. */
  readonly idleMs?: number;
}

function busy(): Problem {
  return problem('busy.operations');
}

function closing(): Problem {
  return problem('shutting_down');
}

/** Runs the jobs of a `NAME.worker.ts` module that calls `serveJobs`, off the event loop. Workers start on demand. */
export class WorkerPool<Module extends Jobs> {
  private readonly source: URL;
  private readonly options: Required<PoolOptions>;
  private readonly workers = new Set<Worker>();
  private readonly idle = new Set<Worker>();
  private readonly retiring = new WeakMap<Worker, NodeJS.Timeout>();
  private readonly turns: Turns;
  private readonly closed = new AbortController();

  constructor(source: URL, options: PoolOptions) {
    this.source = source;
    this.options = {
      size: Math.min(4, Math.max(2, availableParallelism() - 1)),
      maxWaiting: 2000,
      idleMs: 0,
      ...options,
    };
    this.turns = new Turns({ ...this.options, whenFull: busy });
  }

  /** Throws a `Problem` at the time limit or when too many jobs wait. `signal` gives the job up, waiting or running. */
  async run<Name extends keyof Module & string>(
    name: Name,
    args: Parameters<Module[Name]>,
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Module[Name]>>> {
    const message = await this.turns.take(() => this.exchange({ name, args }, signal), signal);
    if (message.kind === 'result') return message.result as Awaited<ReturnType<Module[Name]>>;
    if (message.kind !== 'problem') throw message.kind === 'error' ? message.error : new Error('A worker restarted');
    throw new Problem(message.refusal, message.options);
  }

  async close(): Promise<void> {
    this.closed.abort();
    await Promise.all(Array.from(this.workers, (worker) => worker.terminate()));
  }

  private async exchange(request: JobRequest, signal?: AbortSignal): Promise<JobMessage> {
    if (this.closed.signal.aborted) throw closing();
    const [ready] = this.idle;
    const worker = this.idle.delete(ready) ? ready : this.start();
    clearTimeout(this.retiring.get(worker));
    worker.ref();
    const stop = new AbortController();
    const onExit = (): void => stop.abort(this.closed.signal.aborted ? closing() : new Error('A worker exited'));
    const onAbort = (): void => stop.abort(signal?.reason);
    worker.once('exit', onExit);
    signal?.addEventListener('abort', onAbort);
    let timer: NodeJS.Timeout | undefined;
    try {
      if (worker !== ready) await once(worker, 'message', { signal: stop.signal });
      timer = setTimeout(() => stop.abort(this.overTime()), this.options.timeLimitMs);
      worker.postMessage(request);
      const [message] = await once(worker, 'message', { signal: stop.signal });
      this.rest(worker);
      return message;
    } catch (error) {
      // Nothing else interrupts a computation.
      void worker.terminate();
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw stop.signal.reason ?? error;
      throw problem('memory_limit');
    } finally {
      clearTimeout(timer);
      worker.off('exit', onExit);
      signal?.removeEventListener('abort', onAbort);
    }
  }

  private rest(worker: Worker): void {
    this.idle.add(worker);
    if (this.options.idleMs === 0) return;
    const retire = (): unknown => this.idle.delete(worker) && worker.terminate();
    this.retiring.set(worker, setTimeout(retire, this.options.idleMs).unref());
    worker.unref();
  }

  private overTime(): Problem {
    const seconds = this.options.timeLimitMs / 1000;
    return problem('time_limit', { seconds });
  }

  private start(): Worker {
    const worker = startWorker(this.source);
    this.workers.add(worker);
    // A job reports its own worker's error. Without a listener, one from an idle worker would end the process.
    worker.on('error', () => this.idle.delete(worker));
    worker.on('exit', () => {
      this.idle.delete(worker);
      this.workers.delete(worker);
    });
    return worker;
  }
}
