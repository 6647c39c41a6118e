import type { Position } from './geometry.ts';
import { side } from './position.ts';

/** The lower (`turn` 1) or upper (`turn` -1) chain of the convex hull of `sorted`, which is in order of x, then y. */
export function hullChain(sorted: readonly Position[], turn: 1 | -1): Position[] {
  const chain: Position[] = [];
  for (const p of sorted) {
    while (chain.length > 1 && turn * side(chain[chain.length - 2], chain[chain.length - 1], p) <= 0) chain.pop();
    chain.push(p);
  }
  return chain;
}
