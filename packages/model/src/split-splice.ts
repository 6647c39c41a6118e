import type { Position } from '@metes/geometry';
import { distance } from '@metes/geometry';
import type { Splice } from './splice.ts';

/** A longer splice has redrawn its stretch, and no vertex of it is the same as an old one. */
const MOST_PAIRED = 16;

/** For each of `few`, the index of one of `many`, rising, so that they lie as near to each other as can be. */
function nearestInOrder(few: readonly Position[], many: readonly Position[]): number[] {
  type Pairing = { readonly cost: number; readonly indices: number[] };
  // At each place: the best pairing of the positions so far with those of `many` before that place.
  let best: Pairing[] = Array.from({ length: many.length + 1 }, () => ({ cost: 0, indices: [] }));
  for (const position of few) {
    const next: Pairing[] = [{ cost: Infinity, indices: [] }];
    for (const [at, other] of many.entries()) {
      const cost = best[at].cost + distance(position, other);
      next.push(cost < next[at].cost ? { cost, indices: [...best[at].indices, at] } : next[at]);
    }
    best = next;
  }
  return best[many.length].indices;
}

/** A splice that moves some vertices and adds or deletes others beside them, as one splice for each. */
export function byVertex(base: readonly Position[], splice: Splice): Splice[] {
  const { at, remove, insert } = splice;
  if (remove === 0 || Math.max(remove, insert.length) > MOST_PAIRED) return [splice];
  const removed = base.slice(at, at + remove);
  if (insert.length <= remove) {
    const moved = nearestInOrder(insert, removed);
    return removed.map((_, i) => ({
      at: at + i,
      remove: 1,
      insert: moved.includes(i) ? [insert[moved.indexOf(i)]] : [],
    }));
  }
  const moved = nearestInOrder(removed, insert);
  const splices = [...moved, insert.length].flatMap((to, i) => [
    { at: at + i, remove: 0, insert: insert.slice(i === 0 ? 0 : moved[i - 1] + 1, to) },
    { at: at + i, remove: 1, insert: insert.slice(to, to + 1) },
  ]);
  return splices.filter((each) => each.insert.length > 0);
}
