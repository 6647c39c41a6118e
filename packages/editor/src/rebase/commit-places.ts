import type { CommitPlace, Host } from '../host.ts';

/** Where the commits in one range of numbers have changed features. */
export class CommitPlaces {
  readonly #host: Host;
  /** It has those after the one, up to the other. */
  #from = 0;
  #to = 0;
  #places: readonly CommitPlace[] = [];

  constructor(host: Host) {
    this.#host = host;
  }

  has(from: number, to: number): boolean {
    return from >= to || (from >= this.#from && to <= this.#to);
  }

  async load(from: number, to: number): Promise<void> {
    const goesOn = from >= this.#from && from <= this.#to;
    const start = goesOn ? this.#to : from;
    const kept = goesOn ? this.after(from) : [];
    const read = await this.#host.readCommitPlaces(start, to);
    this.#places = [...kept, ...read];
    this.#from = from;
    this.#to = to;
  }

  after(commit: number): readonly CommitPlace[] {
    return commit >= this.#to ? [] : this.#places.filter((place) => place.commit > commit);
  }
}
