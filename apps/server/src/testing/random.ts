/** Seeded, by Mulberry32. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** From 0 up to 1. */
  next(): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** Undefined if there are none. */
  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.next() * items.length)];
  }

  weighted<T>(choices: readonly (readonly [weight: number, choice: T])[]): T {
    return this.pick(choices.flatMap(([weight, choice]) => Array.from({ length: weight }, () => choice)));
  }
}

/** The seeds of a random test: `usual` of them, or as many as METES_SEEDS says, from METES_FIRST_SEED on. */
export function seeds(usual: number): number[] {
  const first = Number(process.env.METES_FIRST_SEED ?? 1);
  return Array.from({ length: Number(process.env.METES_SEEDS ?? usual) }, (_, at) => first + at);
}
