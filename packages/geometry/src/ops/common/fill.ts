import { isRefusal, type Refusal } from '@metes/refusals';
import { fromParts } from '../../core/construct.ts';
import type { Part } from '../../core/geometry.ts';
import { segmentize } from '../../core/segmentize.ts';
import { hasArcs } from '../../core/type-name.ts';
import { buildGraph, type Edge, type Stroke, tooTangled, type Winding } from '../../planar/graph.ts';
import { regions, ringStrokes, type Sides, windingsBeside } from '../../planar/regions.ts';
import { isValid } from '../../validity/validity.ts';

export type Rule = (winding: Winding) => boolean;

export function sidesOf(strokes: readonly Stroke[]): Map<Edge, Sides> | Refusal {
  const edges = buildGraph(strokes);
  return edges ? windingsBeside(edges) : tooTangled();
}

export function areValid(parts: readonly Part[]): boolean {
  return isValid(fromParts(parts, 'XY'));
}

/**
 * The valid polygons that cover where `isInside` holds. Validity is judged on chords, which can cross where arcs
 * only touch; the chords themselves are then used.
 */
export function fill(strokes: readonly Stroke[], isInside: Rule, sides = sidesOf(strokes)): Part[] | Refusal {
  if (isRefusal(sides)) return sides;
  const parts = regions(sides, isInside);
  if (areValid(parts)) return parts;
  const curved = fromParts(parts, 'XY');
  if (!hasArcs(curved)) return tooTangled();
  const rings = ringStrokes(segmentize(curved).parts, 0).map((stroke) => ({ ...stroke, simple: false }));
  return fill(rings, ([first]) => first > 0);
}
