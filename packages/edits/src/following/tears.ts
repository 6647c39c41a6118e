import {
  coverageGaps,
  describeProblem,
  type Geometry,
  growBox,
  intersects,
  isValid,
  pathsOf,
  SnapIndex,
  validityProblem,
} from '@metes/geometry';
import { capabilityRefusal, type FeatureId, featureKey, groupBy, isDraftId, type Layer } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { changedBox } from '../changed-points.ts';
import { reachOf } from '../coincidence.ts';
import { isHairline, overlaps } from '../rivals.ts';
import type { Surroundings } from '../surroundings.ts';
import { hasPolygon } from '../tolerance.ts';
import { moves, type Sharer } from './followers.ts';
import type { Lead } from './leads.ts';
import { withinWindow } from './window.ts';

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
    if (!box) continue;
    const standing = surroundings
      .featuresIn(layer, box)
      .filter(({ id }) => !gone.has(featureKey(layer.id, id)) && !(one.lead && isAvoided))
      .flatMap(({ id, geometry }) => (hasPolygon(geometry) ? { layer, id, before: geometry, after: geometry } : []));
    const others = [...index.keysIn(box, (each) => each !== one), ...standing];
    const near = (geometry: Geometry): Geometry[] => {
      const within = withinWindow(geometry, growBox(box, 10 * reach));
      return within ? [within] : [];
    };
    const [own] = near(one.after);
    if (
      !own ||
      !overlaps(
        own,
        others.flatMap(({ after }) => near(after)),
        reach,
      ) ||
      !isValid(one.after)
    )
      continue;
    const other = others.find(
      ({ before, after }) =>
        overlaps(own, near(after), reach) &&
        !overlaps(one.before, [before], reach) &&
        (isCoverage || intersects(one.before, before)),
    );
    if (other) return refuse('cannot_follow.overlap', { feature: nameOf(one), other: nameOf(other) });
  }
  return null;
}

/** Leads that disagree are made to fit each other, and this makes sure of it. A hole that a tool has made is no gap. */
function gapping(sharers: readonly Sharer[], surroundings: Surroundings): Refusal | null {
  const leads = sharers.filter(({ lead }) => lead);
  if (leads.length < 2 || leads.every(({ lead, after }) => after === lead?.geometry)) return null;
  const reach = reachOf(sharers[0].layer, surroundings);
  const countGaps = (shapes: readonly Geometry[]): number => {
    const gaps = coverageGaps(shapes);
    return isRefusal(gaps) ? Number.NaN : gaps.filter((gap) => !isHairline(gap, reach)).length;
  };
  const countHoles = (shape: Geometry): number => pathsOf(shape).length - shape.parts.length;
  const made = leads.reduce((sum, { before, after }) => sum + Math.max(0, countHoles(after) - countHoles(before)), 0);
  const isClosed =
    countGaps(sharers.map(({ after }) => after)) <= countGaps(sharers.map(({ before }) => before)) + made;
  return isClosed ? null : refuse('cannot_follow.gap', { layer: sharers[0].layer.name });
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
    const sharing = changed.filter(({ layer, id }) => sharers.has(featureKey(layer.id, id)));
    const tear = overlapping(changed, sharing.length > 1, leaving, surroundings) ?? gapping(sharing, surroundings);
    if (tear) return tear;
  }
  return null;
}
