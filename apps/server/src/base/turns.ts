import type { Problem } from './problem.ts';

export interface TurnOptions {
  /** How many may run at once. */
  readonly size: number;
  readonly maxWaiting: number;
  /** The problem for one more than may wait. */
  whenFull(): Problem;
}

/** Lets a few run at once, and makes the rest wait in order. */
export class Turns {
  readonly #options: TurnOptions;
  readonly #waiting = new Set<() => void>();
  #running = 0;

  constructor(options: TurnOptions) {
    this.#options = options;
  }

  /** `signal` gives up the wait. */
  async take<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    await this.#wait(signal);
    try {
      signal?.throwIfAborted();
      return await work();
    } finally {
      this.#passOn();
    }
  }

  async #wait(signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    if (this.#running < this.#options.size) {
      this.#running++;
      return;
    }
    if (this.#waiting.size >= this.#options.maxWaiting) throw this.#options.whenFull();
    await new Promise<void>((go, fail) => {
      this.#waiting.add(go);
      signal?.addEventListener('abort', () => this.#waiting.delete(go) && fail(signal.reason), { once: true });
    });
  }

  #passOn(): void {
    const [next] = this.#waiting;
    if (this.#waiting.delete(next)) next();
    else this.#running--;
  }
}
