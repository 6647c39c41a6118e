import { type Refusal, refuse } from '@metes/refusals';
import type { Limits } from './limits.ts';
import { Problem } from './problem.ts';

type VertexLimit = Pick<Limits, 'maxVertices'>;

export function tooManyVertices({ maxVertices }: VertexLimit): Refusal {
  return refuse('too_large.geometry', { limit: maxVertices });
}

export function assertVertexCount(count: number, limits: VertexLimit): void {
  if (count > limits.maxVertices) throw new Problem(tooManyVertices(limits));
}

/** A comma stands between every two vertices, and counting them is far quicker than parsing. */
export function isPlainlyTooLong(wkt: string, { maxVertices }: VertexLimit): boolean {
  if (wkt.length < maxVertices) return false;
  // A compound curve writes the vertex at each joint twice.
  const most = /compound/i.test(wkt) ? 2 * maxVertices : maxVertices;
  let commas = 0;
  for (let at = wkt.indexOf(','); at !== -1 && commas < most; at = wkt.indexOf(',', at + 1)) commas++;
  return commas === most;
}
