import { area, difference, equalGeometries, type Geometry } from '@metes/geometry';
import { equalValues, propertyOf } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import { obstacleLayers } from './fit-to-neighbours.ts';
import type { Shaping } from './proposal.ts';
import type { Surroundings } from './surroundings.ts';
import { hasPolygon } from './tolerance.ts';

/** Cutting starts a ring anew and may add vertices on it, so the ground is compared and not the vertices. */
function coverSameGround(a: Geometry, b: Geometry): boolean {
  if (!hasPolygon(a) || !hasPolygon(b) || Math.abs(area(a) - area(b)) > 1e-9 * area(a)) return false;
  return difference(a, [b]) === null;
}

/** Why an update that sets out to reshape its feature leaves it as it is once the rules have had their say, or null. */
export function whyUnchanged(
  proposed: Shaping,
  settled: readonly Shaping[],
  surroundings: Surroundings,
): Refusal | null {
  const { step, layer, before, geometry } = proposed;
  if (step.op !== 'update' || !before || settled.length !== 1 || step.parents?.length) return null;
  const stored = surroundings.feature(step)?.properties ?? {};
  if (Object.entries(step.properties ?? {}).some(([name, value]) => !equalValues(value, propertyOf(stored, name))))
    return null;
  if (equalGeometries(before, geometry)) return step.whyIdle ?? refuse('unchanged.shape');
  const [{ geometry: result }] = settled;
  if (result === geometry) return null;
  const isCutBack = obstacleLayers(proposed, surroundings).length > 0 && coverSameGround(before, result);
  if (isCutBack && !coverSameGround(before, geometry)) return refuse('unchanged.overlap');
  if (!equalGeometries(before, result)) return null;
  return layer.precision
    ? refuse('unchanged.grid', { precision: layer.precision, layer: layer.name })
    : refuse('unchanged.shape');
}

/** One message for all the features that an edit left out; null if there are none. */
export function describePassedOver(passed: readonly Refusal[], isEmpty: boolean): string | null {
  if (passed.length === 0) return null;
  const lead = isEmpty
    ? 'Nothing was changed.'
    : `${passed.length === 1 ? 'One feature was' : `${passed.length.toLocaleString('en')} features were`} passed over.`;
  const more = passed.length > 3 ? [`And ${(passed.length - 3).toLocaleString('en')} more.`] : [];
  return [lead, ...passed.slice(0, 3).map(({ reason }) => reason), ...more].join(' ');
}
