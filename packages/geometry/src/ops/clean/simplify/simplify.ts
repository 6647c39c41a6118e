import { type Refusal, refuse } from '@metes/refusals';
import { mapPaths } from '../../../core/construct.ts';
import type { Geometry, Path } from '../../../core/geometry.ts';
import { isClosed, isStep, leastBy, side } from '../../../core/position.ts';
import { signedArea } from '../../../measure/measure.ts';
import { isValid } from '../../../validity/validity.ts';
import { keepingValid } from '../../common/guards.ts';
import { farthestFinder } from './farthest.ts';
import { METHODS, type SimplifyMethod } from './methods.ts';
import { type Thinned, thinnedPath, untangle } from './untangle.ts';

const MOST_REPAIRS = 64;

function thin(original: Path, method: SimplifyMethod, tolerance: number, isRing: boolean): Thinned {
  const { points, arcs = [] } = original;
  const kept = new Uint8Array(points.length);
  kept[0] = kept[points.length - 1] = 1;
  for (const middle of arcs) kept.fill(1, middle - 1, middle + 2);
  for (let i = 1; points[0].length > 2 && i < points.length; i++) {
    if (isStep(points[i - 1], points[i])) kept.fill(1, i - 1, i + 1);
  }
  METHODS[method](points, kept, tolerance, isRing);
  const thinned = { original, kept };
  if (isClosed(points) && signedArea(thinnedPath(thinned)) === 0) {
    const last = points.length - 1;
    const far = farthestFinder(points)(0, last).index;
    kept[far] = 1;
    for (const [from, to] of [
      [0, far],
      [far, last],
    ]) {
      const widest = leastBy(points.keys(), (i) =>
        i > from && i < to ? -Math.abs(side(points[0], points[far], points[i])) : Infinity,
      );
      kept[widest ?? far] = 1;
    }
  }
  return thinned;
}

/**
 * Removes vertices and moves none. Arcs, vertical drops and the ends of each line and ring stay, and a ring that would collapse keeps
 * its widest vertices. A valid polygon also keeps the vertices without which it would be invalid.
 */
export function simplify(geometry: Geometry, method: SimplifyMethod, tolerance: number): Geometry | Refusal {
  if (!(tolerance >= 0)) return refuse('bad_argument.tolerance');
  const all: Thinned[] = [];
  const rings: Thinned[] = [];
  for (const { kind, paths } of geometry.parts) {
    for (const path of paths) {
      const thinned = thin(path, method, tolerance, kind === 'polygon');
      all.push(thinned);
      if (kind === 'polygon') rings.push(thinned);
    }
  }
  const assemble = (): Geometry => {
    let next = 0;
    return mapPaths(geometry, () => thinnedPath(all[next++]));
  };
  let result = assemble();
  if (result === geometry || isValid(result) || !isValid(geometry)) return result;
  for (let repairs = 0; repairs < MOST_REPAIRS && untangle(rings); repairs++) {
    result = assemble();
    if (isValid(result)) return result;
  }
  return keepingValid(geometry, result, 'invalid_result.tolerance');
}
