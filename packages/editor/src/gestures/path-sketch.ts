import { samePlace } from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import type { Stores } from '../editor.ts';
import { STRAIGHT, type Technique } from '../placing/drawing.ts';
import type { Placed } from '../placing/placed.ts';
import { joinLegs, type Leg, type Sketch } from '../placing/sketch.ts';

/** A sketch in the making, as a value: each click gives a new one. */
export interface PathSketch {
  readonly legs: readonly Leg[];
  /** The legs, joined. */
  readonly sketch: Sketch;
  /** The clicks that `technique` has yet to make something of. */
  readonly picks: readonly Placed[];
  readonly technique: Technique;
}

export const NO_SKETCH: PathSketch = { legs: [], sketch: { points: [] }, picks: [], technique: STRAIGHT };

function withLegs(state: PathSketch, legs: readonly Leg[]): PathSketch | Refusal {
  const sketch = joinLegs(legs);
  return isRefusal(sketch) ? sketch : { ...state, legs, sketch, picks: [] };
}

/** `state` after one more click. A click on the last point changes nothing. */
export function withPick(
  { drawing, settings }: Stores<'drawing' | 'settings'>,
  state: PathSketch,
  placed: Placed,
): PathSketch | Refusal {
  const { legs, sketch, technique } = state;
  const last = sketch.points.at(-1);
  const latest = state.picks.at(-1) ?? legs.at(-1)?.points.at(-1);
  if (latest && samePlace(latest.map, placed.map)) return state;
  if (!last && !technique.whole) return withLegs(state, [{ points: [placed] }]);
  const picks = [...state.picks, placed];
  if (picks.length < technique.steps.length) return { ...state, picks };
  const traced = technique === STRAIGHT && latest && drawing.trace(latest, placed);
  const leg = traced || technique.draw(last ? [last, ...picks] : picks, settings);
  return isRefusal(leg) ? leg : withLegs(state, [...legs, leg]);
}

/** `state` before its last click. */
export function withoutPick(state: PathSketch): PathSketch {
  if (state.picks.length > 0) return { ...state, picks: state.picks.slice(0, -1) };
  const earlier = withLegs(state, state.legs.slice(0, -1));
  return isRefusal(earlier) ? state : earlier;
}

/** With straight lines through the clicks that are not part of the path yet. */
export function roughly({ sketch, picks, technique }: PathSketch): Sketch {
  return picks.length === 0 || technique.segmentSteps ? sketch : { ...sketch, points: [...sketch.points, ...picks] };
}

export function isComplete({ points, arcs }: Sketch, kind: 'line' | 'polygon'): boolean {
  if (kind === 'line' || arcs?.length) return points.length >= 2;
  return points.length >= 3 && (points.length > 3 || !samePlace(points[0].map, points[2].map));
}

/** A sketch as plain JSON, without the features that it was snapped to. */
export interface KeptSketch {
  readonly crs: string;
  readonly legs: readonly Leg[];
}

export function keptSketch({ legs }: PathSketch, crs: string): KeptSketch {
  const plain = ({ map, source, z, m, traced }: Placed): Placed => ({ map, source, z, m, traced });
  return { crs, legs: legs.map((leg) => ({ ...leg, points: leg.points.map(plain) })) };
}

/** The map may be in another CRS by now. JSON has made null of a Z or M that was not known. */
export function resumedSketch({ project }: Stores<'project'>, { crs, legs }: KeptSketch): PathSketch | Refusal {
  const toMap = project.transform(crs, project.mapCrs.value);
  const moved = (placed: Placed): Placed => ({
    ...placed,
    map: toMap(placed.map),
    z: placed.z === null ? Number.NaN : placed.z,
    m: placed.m === null ? Number.NaN : placed.m,
  });
  return withLegs(
    NO_SKETCH,
    legs.map((leg) => ({ ...leg, points: leg.points.map(moved) })),
  );
}
