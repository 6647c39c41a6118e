import { area, type Geometry, isValid, length, pathsOf } from '@metes/geometry';
import { featureKey, groupBy } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { Shaping, Step } from '../proposal.ts';
import { shapingOf, storedForm } from '../settle-shape.ts';
import type { Surroundings } from '../surroundings.ts';
import { hasPolygon } from '../tolerance.ts';

/** A feature that a tool reshapes, with the geometry that its layer would store. */
export interface Lead extends Shaping {
  readonly step: Extract<Step, { op: 'update' }>;
  readonly before: Geometry;
}

/** A split moves no boundary, and neither does the repair of a ring that crosses itself. */
function isOnlyDivided(before: Geometry, pieces: readonly Geometry[]): boolean {
  if (pieces.flatMap(pathsOf).length <= pathsOf(before).length) return false;
  const measure = hasPolygon(before) ? area : length;
  const sum = pieces.reduce((total, piece) => total + measure(piece), 0);
  return Math.abs(sum - measure(before)) <= 1e-7 * sum || !isValid(before);
}

/** The steps whose neighbours have to follow. A merge moves no boundary either. */
export function leadsOf(steps: readonly Step[], surroundings: Surroundings): Lead[] {
  const splitOff = groupBy(steps, (step) =>
    step.op === 'insert' && step.parent?.as === 'split' ? featureKey(step.layer, step.parent.feature.id) : '',
  );
  return steps.flatMap((step): Lead[] => {
    const shaping = shapingOf(step, surroundings);
    if (step.op !== 'update' || !shaping?.before || step.parents?.length || step.leaves === 'all') return [];
    const others = splitOff.get(featureKey(step.layer, step.id)) ?? [];
    const pieces = others.flatMap((other) => (other.op === 'insert' && other.geometry) || []);
    if (isOnlyDivided(shaping.before, [shaping.geometry, ...pieces])) return [];
    const geometry = storedForm(shaping);
    return isRefusal(geometry) ? [] : [{ ...shaping, step, before: shaping.before, geometry }];
  });
}
