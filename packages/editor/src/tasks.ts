import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { Host } from './host.ts';

/** Long work, which the user sees and may cancel. */
export interface Job {
  readonly label: string;
  /** From 0 to 1. */
  readonly progress: ReadonlySignal<number>;
  cancel(): void;
  /** Call it often: it lets the page draw now and then, and ends the work by throwing once it is cancelled. */
  advance(progress?: number): Promise<void>;
}

const CANCELLED = new Error('The work was cancelled.');
const SLICE_MS = 30;

/** Work that outlives the event that started it. A failure is shown to the user instead of being lost. */
export class Tasks {
  readonly jobs = signal<readonly Job[]>([]);
  readonly #running = new Set<Promise<unknown>>();
  readonly #host: Host;
  #pausedAt = 0;

  constructor(host: Host) {
    this.#host = host;
  }

  run(work: () => Promise<unknown>): void {
    const task = work()
      .catch((error: unknown) => this.#host.notify(error instanceof Error ? error.message : String(error), 'error'))
      .finally(() => this.#running.delete(task));
    this.#running.add(task);
  }

  /** Lets the page draw, if it has not for a while. */
  async breathe(): Promise<void> {
    if (Date.now() - this.#pausedAt < SLICE_MS) return;
    await this.#host.pause();
    this.#pausedAt = Date.now();
  }

  /** Null if it was cancelled. */
  async job<T>(label: string, work: (job: Job) => Promise<T>): Promise<T | null> {
    const progress = signal(0);
    const unlist = (): void => {
      this.jobs.value = this.jobs.peek().filter((each) => each !== job);
    };
    const job: Job = {
      label,
      progress,
      cancel: unlist,
      advance: async (reached = progress.peek()) => {
        progress.value = Math.min(1, Math.floor(reached * 100) / 100);
        await this.breathe();
        if (!this.jobs.peek().includes(job)) throw CANCELLED;
      },
    };
    this.jobs.value = [...this.jobs.peek(), job];
    try {
      return await work(job);
    } catch (error) {
      if (error === CANCELLED) return null;
      throw error;
    } finally {
      unlist();
    }
  }

  async idle(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
  }
}
