import {
  area,
  bounds,
  equalGeometries,
  type Geometry,
  intersection,
  length,
  outlineOf,
  stretchesBeyond,
} from '@metes/geometry';
import type { Feature, FeatureId, Layer } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { sizeOf } from '../inherit-properties.ts';
import type { Surroundings } from '../surroundings.ts';
import { hasPolygon, toleranceOf } from '../tolerance.ts';

/*
 * The successors of a feature are those that now hold the ground that it had when someone edited it:
 *
 *   as Ben saw it    since Ana split it    since Ana merged it
 *   +--------+---+   +----+---+---+        +------------+
 *   |   7    | 8 |   | 7  | 9 | 8 |        |     8      |
 *   +--------+---+   +----+---+---+        +------------+
 *   successors of 7:   7 and 9                8
 *
 * Lineage names them. Where another program did the splitting there is none, and a feature counts if it has changed since,
 * and it and the old one lie on each other for the most part.
 */

/** What is known of how features have come about since an edit was made. */
export interface Descent {
  /** The features that were split from it or merged of it, and theirs in turn. */
  descendantsOf(layer: Layer, id: FeatureId): ReadonlySet<FeatureId>;
  isNewer(layer: Layer, feature: Feature): boolean;
}

export function reachIn(layer: Layer, surroundings: Surroundings): number {
  return toleranceOf(layer.precision, surroundings.isGeographic(layer)).vertexReach;
}

/** The area or the length that two shapes have in common, if that is more than a hairline or a touch. */
export function sharedSize(a: Geometry | null, b: Geometry | null, reach: number): number {
  if (!a || !b) return 0;
  if (hasPolygon(a)) {
    const shared = intersection(a, [b]);
    return shared && !isRefusal(shared) && area(shared) > length(shared) * reach ? area(shared) : 0;
  }
  const away = stretchesBeyond(a, [b], reach);
  const size = length(outlineOf(a)) - (away ? length(away) : 0);
  return size > 10 * reach ? size : 0;
}

/** The largest share first. Of a feature that has only been moved or reshaped, it is that feature. */
export function successorsOf(layer: Layer, old: Feature, surroundings: Surroundings, descent: Descent): Feature[] {
  const same = surroundings.feature({ layer: layer.id, id: old.id });
  const box = old.geometry && bounds(old.geometry);
  if (!box || (same && equalGeometries(same.geometry, old.geometry))) return same ? [same] : [];
  const reach = reachIn(layer, surroundings);
  const descendants = descent.descendantsOf(layer, old.id);
  const isPoint = sizeOf(old.geometry) === 0;

  const heirs = surroundings.featuresIn(layer, box).flatMap((feature) => {
    const isKin = String(feature.id) === String(same?.id) || descendants.has(feature.id);
    if (!isKin && !descent.isNewer(layer, feature)) return [];
    const share = isPoint ? Number(isKin) : sharedSize(old.geometry, feature.geometry, reach);
    if (isKin || share === 0) return share > 0 ? { feature, share } : [];
    const half = Math.min(sizeOf(old.geometry), sizeOf(feature.geometry)) / 2;
    const liesOnSame = same && sharedSize(same.geometry, feature.geometry, reach) > share / 2;
    return share > half && !liesOnSame ? { feature, share } : [];
  });
  const found = heirs.sort((a, b) => b.share - a.share).map(({ feature }) => feature);
  // It was moved off its ground whole, and whatever has been put there since is another thing.
  const size = sizeOf(old.geometry);
  const isMoved = same && descendants.size === 0 && Math.abs(sizeOf(same.geometry) - size) <= 1e-6 * size;
  return same && (found.length === 0 || (isMoved && old.version !== null)) ? [same] : found;
}
