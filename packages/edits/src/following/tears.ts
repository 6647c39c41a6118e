import { describeProblem, intersects, isValid, SnapIndex, validityProblem } from '@metes/geometry';
import { capabilityRefusal, type FeatureId, featureKey, groupBy, isDraftId, type Layer } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import { changedBox } from '../changed-points.ts';
import { reachOf } from '../coincidence.ts';
import { overlaps } from '../rivals.ts';
import type { Surroundings } from '../surroundings.ts';
import { hasPolygon } from '../tolerance.ts';
import { moves, type Sharer } from './followers.ts';
import type { Lead } from './leads.ts';

export function nameOf({ layer, id }: { readonly layer: Layer; readonly id: FeatureId }): string {
  return `${isDraftId(id) ? 'a new feature' : `feature ${id}`} of "${layer.name}"`;
}

export function withheld(sharers: readonly Sharer[], surroundings: Surroundings): Refusal | null {
  for (const sharer of sharers) {
    const refusal = capabilityRefusal(surroundings.access, sharer.layer, 'updateGeometry', [sharer.id]);
    if (refusal && moves(sharer, surroundings)) {
      return refuse('cannot_follow.rights', { feature: nameOf(sharer), cause: refusal.reason });
    }
  }
  return null;
}

/** A polygon that has no polygon for a neighbour may pass through an invalid shape, if the tool allows that. */
function broken(sharers: readonly Sharer[]): Refusal | null {
  const isAlone = sharers.filter(({ before }) => hasPolygon(before)).length < 2;
  for (const sharer of sharers) {
    const { before, after, lead } = sharer;
    const problem = after !== before && !(lead && isAlone) && validityProblem(after);
    if (problem && isValid(before)) {
      return refuse('cannot_follow.invalid', { feature: nameOf(sharer), problem: describeProblem(problem) });
    }
  }
  return null;
}

/** Between polygons of one layer that were side by side, or where a boundary that two of them share has moved. */
function overlapping(
  changed: readonly Sharer[],
  isCoverage: boolean,
  gone: ReadonlySet<string>,
  surroundings: Surroundings,
): Refusal | null {
  const [{ layer }] = changed;
  const reach = reachOf(layer, surroundings);
  const index = new SnapIndex(changed.map((each) => [each, each.after]));
  const isAvoided = surroundings.avoidedLayers(layer).some(({ id }) => id === layer.id);
  for (const one of changed) {
    const box = changedBox(one.before, one.after);
    if (!box || !isValid(one.after)) continue;
    const standing = surroundings
      .featuresIn(layer, box)
      .filter(({ id }) => !gone.has(featureKey(layer.id, id)) && !(one.lead && isAvoided))
      .flatMap(({ id, geometry }) => (hasPolygon(geometry) ? { layer, id, before: geometry, after: geometry } : []));
    const others = [...index.keysIn(box, (each) => each !== one), ...standing];
    const all = others.map(({ after }) => after);
    if (!overlaps(one.after, all, reach)) continue;
    const other = others.find(
      ({ before, after }) =>
        overlaps(one.after, [after], reach) &&
        !overlaps(one.before, [before], reach) &&
        (isCoverage || intersects(one.before, before)),
    );
    if (other) return refuse('cannot_follow.overlap', { feature: nameOf(one), other: nameOf(other) });
  }
  return null;
}

/** Why the features do not fit together once they have followed, or null. `gone` has those that the edit reshapes or deletes. */
export function tearIn(
  leads: readonly Lead[],
  sharers: ReadonlyMap<string, Sharer>,
  gone: ReadonlySet<string>,
  surroundings: Surroundings,
): Refusal | null {
  const met = [...sharers.values()];
  const refusal = broken(met);
  if (refusal) return refusal;
  const alone = leads
    .filter(({ layer, step }) => !sharers.has(featureKey(layer.id, step.id)))
    .map((lead): Sharer => ({ layer: lead.layer, id: lead.step.id, before: lead.before, after: lead.geometry, lead }));
  const polygons = [...met, ...alone].filter(({ after }) => hasPolygon(after));
  const leaving = new Set([...gone, ...sharers.keys()]);
  for (const changed of groupBy(polygons, ({ layer }) => layer.id).values()) {
    const isCoverage = changed.filter(({ layer, id }) => sharers.has(featureKey(layer.id, id))).length > 1;
    const overlap = overlapping(changed, isCoverage, leaving, surroundings);
    if (overlap) return overlap;
  }
  return null;
}
