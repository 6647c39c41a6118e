import { changesTo, changesUnlessRefused } from '@metes/edits/feature-changes';
import { lineEndsOf } from '@metes/edits/line-ends';
import type { ProposedChange } from '@metes/edits/proposal';
import { withVerticesAt } from '@metes/edits/tolerance';
import {
  boxAround,
  distance,
  forEachVertex,
  growBox,
  moveVertices,
  type Position,
  point,
  SnapIndex,
  type SnapMatch,
  samePlace,
  snapToGeometries,
  splitFeatures,
  vertexAt,
  withXY,
} from '@metes/geometry';
import { defaultProperties, type Layer } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Shaped } from '../ground.ts';
import { boxOfShape } from '../shapes.ts';
import { FARTHEST_METRES, indexOf } from '../types/connections.ts';
import { boxOfFeature, type Fix, type FixContext, fix, GONE, shapesOf } from './fix.ts';

/** What is moved farther than this was not meant to be there, and somebody has to look. */
const NEAR_METRES = 2;

function reachOf({ binding, isUnattended }: FixContext): number {
  return (isUnattended ? NEAR_METRES : FARTHEST_METRES) * binding.metre;
}

function placeOf({ breach }: FixContext): Position {
  return vertexAt(breach.shape, 0) as Position;
}

/** Each of its vertices at `from` goes to `to`, and keeps its Z and M. */
function moved(layer: Layer, feature: Shaped, from: Position, to: Position): ProposedChange[] | Refusal {
  const moves: { vertex: number; to: Position }[] = [];
  forEachVertex(feature.geometry, (position, vertex) => {
    if (samePlace(position, from)) moves.push({ vertex, to: withXY(position, to[0], to[1]) });
  });
  return moves.length > 0 ? changesUnlessRefused(layer, feature, moveVertices(feature.geometry, moves)) : GONE;
}

/** Where a loose end belongs on another line: at the crossing that it overshoots, or at the nearest place. */
function junctionFor(
  feature: Shaped,
  end: Position,
  others: readonly Shaped[],
  reach: number,
): SnapMatch<Shaped> | null {
  const nearest = indexOf(others).snap(end, { tolerance: reach, kinds: ['segment'] });
  if (!nearest) return null;
  const pair = new SnapIndex([feature, nearest.key].map((each) => [each, each.geometry] as const));
  const close = Math.min(reach, 3 * nearest.distance);
  const crossing = pair.snap(end, { tolerance: close, kinds: ['intersection'] });
  const vertex = pair.snap(end, { tolerance: close / 2, kinds: ['vertex'], filter: (key) => key !== feature });
  return { ...(crossing ?? vertex ?? nearest), key: nearest.key };
}

export function connecting(context: FixContext): Fix {
  const { layer, other, tolerance } = context.binding;
  const place = placeOf(context);
  const reach = reachOf(context);
  return fix(
    context,
    'Connect it to the nearest line',
    ({ features: [feature], others }) => {
      const targets = others().filter(({ id }) => other !== layer || id !== feature.id);
      const junction = junctionFor(feature, place, targets, reach);
      if (!junction) return refuse('no_neighbour.line');
      const to: Position = [junction.position[0], junction.position[1]];
      if (distance(to, place) <= tolerance) return GONE;
      const own = moved(layer, feature, place, to);
      if (isRefusal(own) || other !== layer) return own;
      return [...own, ...changesTo(layer, junction.key, withVerticesAt(junction.key.geometry, [to], [reach * 1e-7]))];
    },
    boxAround(place, reach),
  );
}

/** For a point or the end of a line, onto the nearest of the other layer's vertices or edges. */
export function movingOnto(context: FixContext, kind: 'vertex' | 'segment', label: string): Fix {
  const place = placeOf(context);
  const reach = reachOf(context);
  return fix(
    context,
    label,
    ({ features: [feature], others }) => {
      const nearest = indexOf(others()).snap(place, { tolerance: reach, kinds: [kind] });
      const missing = refuse('no_neighbour.layer', { layer: context.binding.other.name });
      return nearest ? moved(context.binding.layer, feature, place, nearest.position) : missing;
    },
    boxAround(place, reach),
  );
}

export function addingPoint(context: FixContext): Fix[] {
  const { other, toOther } = context.binding;
  const insert = { op: 'insert', layer: other.id, geometry: point(toOther(placeOf(context))) } as const;
  const adding = (): ProposedChange[] => [{ ...insert, properties: defaultProperties(other.fields) }];
  return context.isUnattended ? [] : [fix(context, `Add a point to ${other.name} there`, adding)];
}

export function snappingOnto(context: FixContext): Fix {
  const { layer, other, metre } = context.binding;
  const reach = NEAR_METRES * metre;
  return fix(
    context,
    `Snap it to ${other.name}, within ${NEAR_METRES} m`,
    ({ features: [feature], others }) => {
      const snapped = snapToGeometries(feature.geometry, shapesOf(others()), reach);
      const isIdle = snapped === feature.geometry;
      return isIdle
        ? refuse('no_neighbour.layer', { layer: other.name })
        : changesUnlessRefused(layer, feature, snapped);
    },
    growBox(boxOfFeature(context) ?? boxOfShape(context.breach.shape), reach),
  );
}

export function splittingAtCrossing(context: FixContext): Fix {
  const { layer, other, tolerance } = context.binding;
  const place = placeOf(context);
  const isEnd = ({ geometry }: Shaped): boolean =>
    lineEndsOf(geometry).some(({ position }) => distance(position, place) <= tolerance);
  return fix(context, other === layer ? 'Split both lines there' : 'Split the line there', ({ features, own }) => {
    // An earlier split may have left the crossing to a new piece.
    const lines = (other === layer ? own() : features.slice(0, 1)).filter((feature) => !isEnd(feature));
    const changes = lines.flatMap((feature) => {
      const pieces = splitFeatures(withVerticesAt(feature.geometry, [place], [tolerance]), point(place));
      return isRefusal(pieces) ? [] : changesTo(layer, feature, pieces);
    });
    return changes.length > 0 ? changes : GONE;
  });
}
