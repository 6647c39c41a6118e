import type { Refusal } from '@metes/refusals';
import { fromParts } from '../../core/construct.ts';
import type { Part } from '../../core/geometry.ts';
import { pathChords } from '../../core/segmentize.ts';
import { buildGraph, type Edge, type Stroke, tooTangled, type Winding } from '../../planar/graph.ts';
import { addsUp, regions, type Sides, windingsBeside } from '../../planar/regions.ts';
import { isValid } from '../../validity/validity.ts';
import { withoutGrazingArcs } from './grazing-arcs.ts';

export type Rule = (winding: Winding) => boolean;

/** Multiples of the rounding tolerance. Lines that graze each other at one of them plainly touch at the next. */
const SLACKS = [1, 10, 100];

/** Chords that replace one arc may graze the next. */
const MOST_PASSES = 3;

function asChords(stroke: Stroke): Stroke {
  return stroke.path.arcs?.length ? { ...stroke, path: { points: pathChords(stroke.path) }, simple: false } : stroke;
}

/**
 * What `read` makes of the graph of `strokes`. If it finds that unsound and gives `undefined`, it is asked again with
 * a wider tolerance, and at last with chords for arcs.
 */
export function fromGraph<T>(strokes: readonly Stroke[], read: (edges: Edge[]) => T | undefined): T | Refusal {
  for (const slack of SLACKS) {
    const edges = buildGraph(strokes, slack);
    if (edges === 'tangle') return tooTangled();
    const result = edges === 'knot' ? undefined : read(edges);
    if (result !== undefined) return result;
  }
  return strokes.some(({ path }) => path.arcs?.length) ? fromGraph(strokes.map(asChords), read) : tooTangled();
}

/** The same for the windings beside the edges, which must add up. */
export function fromSides<T>(
  strokes: readonly Stroke[],
  read: (sides: Map<Edge, Sides>) => T | undefined,
): T | Refusal {
  return fromGraph(strokes, (edges) => {
    const sides = windingsBeside(edges);
    return addsUp(sides) ? read(sides) : undefined;
  });
}

export function areValid(parts: readonly Part[]): boolean {
  return isValid(fromParts(parts, 'XY'));
}

/** The polygons that cover where `isInside` holds, with chords for arcs that graze. `undefined` if they are invalid. */
export function validRegions(sides: Map<Edge, Sides>, isInside: Rule): Part[] | undefined {
  let parts = regions(sides, isInside);
  for (let pass = 0; !areValid(parts); pass++) {
    const rings = pass < MOST_PASSES && withoutGrazingArcs(parts.flatMap(({ paths }) => paths));
    // Shells run counter-clockwise and holes clockwise, so the inside is on the left of each.
    const edges = rings && buildGraph(rings.map((path) => ({ path, step: [1, 0] })));
    const beside = Array.isArray(edges) && windingsBeside(edges);
    if (!beside || !addsUp(beside)) return undefined;
    parts = regions(beside, ([first]) => first > 0);
  }
  return parts;
}

/** The valid polygons that cover where `isInside` holds. */
export function fill(strokes: readonly Stroke[], isInside: Rule): Part[] | Refusal {
  return fromSides(strokes, (sides) => validRegions(sides, isInside));
}
