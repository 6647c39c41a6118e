import { refuse } from '@metes/refusals';
import { Problem } from '../base/problem.ts';

const WINDOW_MS = 5 * 60 * 1000;
const MAX_KEYS = 100_000;

/** Counts failures per key, for five minutes from the first. */
export class FailureCounter {
  /** In order of expiry, since every window is equally long. */
  readonly #windows = new Map<string, { count: number; readonly ends: number }>();
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  assertAllowed(key: string): void {
    const { count = 0, ends = 0 } = this.#windows.get(key) ?? {};
    const retryAfterSeconds = Math.ceil((ends - Date.now()) / 1000);
    if (count < this.#limit || retryAfterSeconds <= 0) return;
    throw new Problem(refuse('too_many_attempts', { retryAfterSeconds }), { retryAfterSeconds });
  }

  add(key: string): void {
    for (const [old, { ends }] of this.#windows) {
      if (ends > Date.now() && this.#windows.size < MAX_KEYS) break;
      this.#windows.delete(old);
    }
    const window = this.#windows.get(key) ?? { count: 0, ends: Date.now() + WINDOW_MS };
    window.count++;
    this.#windows.set(key, window);
  }

  /** Takes back one failure that was counted in advance. */
  forgive(key: string): void {
    const window = this.#windows.get(key);
    if (window && --window.count <= 0) this.#windows.delete(key);
  }
}
