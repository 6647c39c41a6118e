import type { Box } from '@metes/geometry';
import RBush, { type BBox } from 'rbush';

interface Item extends BBox {
  readonly key: string;
}

/** A spatial index that catches up only when it is asked, so features that nobody looks for cost nothing. */
export class BoxIndex {
  readonly #tree = new RBush<Item>();
  readonly #items = new Map<string, Item>();
  readonly #stale = new Set<string>();
  readonly #boxOf: (key: string) => Box | null;

  constructor(boxOf: (key: string) => Box | null) {
    this.#boxOf = boxOf;
  }

  touch(key: string): void {
    this.#stale.add(key);
  }

  search([minX, minY, maxX, maxY]: Box): string[] {
    if (this.#stale.size > 0) this.#catchUp();
    return this.#tree.search({ minX, minY, maxX, maxY }).map(({ key }) => key);
  }

  #catchUp(): void {
    const rebuild = this.#stale.size * 4 > this.#items.size;
    const fresh: Item[] = [];
    for (const key of this.#stale) {
      const old = this.#items.get(key);
      if (old && !rebuild) this.#tree.remove(old);
      this.#items.delete(key);
      const box = this.#boxOf(key);
      if (box) fresh.push({ minX: box[0], minY: box[1], maxX: box[2], maxY: box[3], key });
    }
    this.#stale.clear();
    for (const item of fresh) this.#items.set(item.key, item);
    if (rebuild) this.#tree.clear();
    this.#tree.load(rebuild ? [...this.#items.values()] : fresh);
  }
}
