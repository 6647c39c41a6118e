import {
  area,
  type Box,
  bounds,
  difference,
  fromParts,
  type Geometry,
  intersection,
  length,
  SnapIndex,
} from '@metes/geometry';
import { transformBox, transformGeometry } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { reachOf } from './coincidence.ts';
import type { Shaping } from './proposal.ts';
import type { Surroundings } from './surroundings.ts';
import { hasPolygon } from './tolerance.ts';

export function isHairline(shape: Geometry, reach: number): boolean {
  return 2 * area(shape) <= reach * length(shape);
}

/** By more than a hairline of `reach`. One that cannot be worked out counts as an overlap. */
export function overlaps(geometry: Geometry, others: readonly Geometry[], reach: number): boolean {
  if (others.length === 0 || geometry.parts.some(({ kind }) => kind !== 'polygon')) return false;
  const shared = intersection(geometry, others);
  if (!shared || isRefusal(shared)) return shared !== null;
  return shared.parts.some((part) => !isHairline(fromParts([part], shared.layout), reach));
}

/**
 * Polygons that one edit grows into each other are rivals. Ground that both claim stays with the one that had it, and
 * otherwise goes to the first. This gives what one of `shapings` has to leave to the others, under Avoid overlap. Those
 * that overlapped before are no rivals.
 */
export function rivalFinder(
  shapings: readonly Shaping[],
  surroundings: Surroundings,
): (shaping: Shaping) => Geometry[] {
  const reshaped = shapings.filter(
    ({ step, before, geometry }) => step.op === 'update' && hasPolygon(before) && hasPolygon(geometry),
  );
  const order = new Map(reshaped.map(({ step }, at) => [step, at]));
  const indexes = new Map<string, SnapIndex<Shaping>>();
  for (const shaping of reshaped) {
    const index = indexes.get(shaping.layer.id) ?? new SnapIndex<Shaping>();
    index.set(shaping, shaping.geometry);
    indexes.set(shaping.layer.id, index);
  }
  return ({ step, layer, before, geometry }) => {
    const rank = order.get(step);
    if (rank === undefined || !before) return [];
    const reach = reachOf(layer, surroundings);
    return surroundings.avoidedLayers(layer).flatMap((other) => {
      const box = transformBox(bounds(geometry) as Box, surroundings.transform(layer, other));
      const near = (box && indexes.get(other.id)?.keysIn(box, (each) => each.step !== step)) ?? [];
      return near.flatMap((rival) => {
        // Topological editing has made sure already that those of one coverage do not overlap.
        if (other.id === layer.id && [step, rival.step].every((each) => each.op === 'update' && each.shares)) return [];
        const had = transformGeometry(rival.before as Geometry, surroundings.transform(other, layer));
        const claims = transformGeometry(rival.geometry, surroundings.transform(other, layer));
        if (!had || !claims || !overlaps(geometry, [claims], reach) || overlaps(before, [had], reach)) return [];
        const isFirst = (order.get(rival.step) ?? 0) < rank;
        const ground = isFirst ? difference(claims, [before]) : intersection(claims, [had]);
        return isRefusal(ground) ? claims : (ground ?? []);
      });
    });
  };
}
