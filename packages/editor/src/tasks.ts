import type { Host } from './host.ts';

/** Work that outlives the event that started it. A failure is shown to the user instead of being lost. */
export class Tasks {
  readonly #running = new Set<Promise<unknown>>();
  readonly #host: Host;

  constructor(host: Host) {
    this.#host = host;
  }

  run(work: () => Promise<unknown>): void {
    const task = work()
      .catch((error: unknown) => this.#host.notify(error instanceof Error ? error.message : String(error), 'error'))
      .finally(() => this.#running.delete(task));
    this.#running.add(task);
  }

  async idle(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
  }
}
