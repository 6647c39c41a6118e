import { orient2d } from 'robust-predicates';
import type { Position } from '../core/geometry.ts';

/**
 * The vertices and edges of closed rings, each numbered in order of x, then y; an edge has the place of its lesser
 * end. Flat arrays in that order keep the cost of a vertex the same on a very large polygon as on a small one.
 */
export class SweepOrder {
  readonly count: number;
  /** For each edge: its lesser and its greater vertex, its ring, and 1 if the ring runs from lesser to greater. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly ring: Int32Array;
  readonly forward: Uint8Array;
  private readonly xy: Float64Array;

  constructor(rings: readonly (readonly Position[])[]) {
    const count = rings.reduce((sum, points) => sum + points.length - 1, 0);
    const given = new Float64Array(2 * count);
    const ringOf = new Int32Array(count);
    const firstOf = new Int32Array(rings.length + 1);
    for (const [ring, points] of rings.entries()) {
      const first = firstOf[ring];
      firstOf[ring + 1] = first + points.length - 1;
      ringOf.fill(ring, first, firstOf[ring + 1]);
      for (let i = 0; i < points.length - 1; i++) {
        given[2 * (first + i)] = points[i][0];
        given[2 * (first + i) + 1] = points[i][1];
      }
    }
    const sorted = sortedByPlace(given);
    const rank = new Int32Array(count);
    for (let i = 0; i < count; i++) rank[sorted[i]] = i;

    this.count = count;
    this.xy = new Float64Array(2 * count);
    this.from = new Int32Array(count);
    this.to = new Int32Array(count);
    this.ring = new Int32Array(count);
    this.forward = new Uint8Array(count);
    for (let vertex = 0, edge = 0; vertex < count; vertex++) {
      const i = sorted[vertex];
      const ring = ringOf[i];
      this.xy[2 * vertex] = given[2 * i];
      this.xy[2 * vertex + 1] = given[2 * i + 1];
      for (let forward = 0; forward < 2; forward++) {
        const size = firstOf[ring + 1] - firstOf[ring];
        const other = rank[firstOf[ring] + ((i - firstOf[ring] + (forward ? 1 : size - 1)) % size)];
        if (other < vertex) continue;
        this.from[edge] = vertex;
        this.to[edge] = other;
        this.ring[edge] = ring;
        this.forward[edge++] = forward;
      }
    }
  }

  position(vertex: number): Position {
    return [this.xy[2 * vertex], this.xy[2 * vertex + 1]];
  }

  samePlace(a: number, b: number): boolean {
    return this.xy[2 * a] === this.xy[2 * b] && this.xy[2 * a + 1] === this.xy[2 * b + 1];
  }

  /** As `side` for positions. */
  side(a: number, b: number, p: number): number {
    const { xy } = this;
    return a === p || b === p
      ? 0
      : -orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * p], xy[2 * p + 1]);
  }
}

/** Dealing the vertices into columns first leaves only short runs to sort, unless they crowd together. */
function sortedByPlace(xy: Float64Array): Int32Array {
  const count = xy.length / 2;
  let west = Infinity;
  let east = -Infinity;
  for (let i = 0; i < count; i++) {
    west = Math.min(west, xy[2 * i]);
    east = Math.max(east, xy[2 * i]);
  }
  const columns = Math.ceil(count / 32);
  const columnOf = (i: number): number => Math.floor(((xy[2 * i] - west) / (east - west)) * (columns - 1)) || 0;
  const starts = new Int32Array(columns + 1);
  for (let i = 0; i < count; i++) starts[columnOf(i)]++;
  for (let column = 1; column <= columns; column++) starts[column] += starts[column - 1];
  const sorted = new Int32Array(count);
  for (let i = 0; i < count; i++) sorted[--starts[columnOf(i)]] = i;
  const compare = (a: number, b: number): number => xy[2 * a] - xy[2 * b] || xy[2 * a + 1] - xy[2 * b + 1];
  for (let column = 0; column < columns; column++) sorted.subarray(starts[column], starts[column + 1]).sort(compare);
  return sorted;
}
