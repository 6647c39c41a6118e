import {
  boxAround,
  distance,
  nearestOnSegment,
  type Position,
  pathsOf,
  pointOnSegment,
  type Segment,
  SnapIndex,
} from '@metes/geometry';
import { featureKey, type Layer, transformGeometry, type Update } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import { reachOf } from '../coincidence.ts';
import { lineEndsOf } from '../line-ends.ts';
import { positionsOf, type VertexGroup, withSharedVertices } from '../shared-vertices.ts';
import type { Surroundings } from '../surroundings.ts';
import { nameOf } from './tears.ts';

function keyOf({ layer, id }: VertexGroup): string {
  return featureKey(layer.id, id);
}

function isOn(segment: Segment, place: Position, reach: number): boolean {
  return distance(nearestOnSegment(segment, place), place) <= reach;
}

/** The edges of a feature at a place, in the CRS of `home`. */
function sidesOf(group: VertexGroup, home: Layer, surroundings: Surroundings): (place: Position) => Segment[] {
  const reach = reachOf(home, surroundings);
  const shape = transformGeometry(group.geometry, surroundings.transform(group.layer, home));
  const index = new SnapIndex(shape ? [[0, shape]] : []);
  return (place) =>
    index
      .segmentsIn(boxAround(place, reach))
      .map(({ segment }) => segment)
      .filter((side) => isOn(side, place, reach));
}

/** Whether `other` goes another way from one of the vertices of `group`, or ends there. */
function parts(group: VertexGroup, other: VertexGroup, surroundings: Surroundings): boolean {
  const reach = 2 * reachOf(group.layer, surroundings);
  const ownSides = sidesOf(group, group.layer, surroundings);
  const otherSides = sidesOf(other, group.layer, surroundings);
  const runsAlong = (a: Segment, b: Segment): boolean => [0, 0.5, 1].every((t) => isOn(b, pointOnSegment(a, t), reach));
  return positionsOf(other)
    .map(surroundings.transform(other.layer, group.layer))
    .some((place) =>
      otherSides(place).some((side) => !ownSides(place).some((own) => runsAlong(side, own) || runsAlong(own, side))),
    );
}

/**
 * Why the others cannot follow if the `chosen` vertices go, as `updates` has it: boundaries part at one of them, a line
 * ends there on a point, or a ring that is shared would vanish.
 */
export function junctionRefusal(
  chosen: readonly VertexGroup[],
  updates: readonly Update[],
  surroundings: Surroundings,
): Refusal | null {
  const isChosen = new Set(chosen.map(keyOf));
  const isPoint = ({ geometry }: VertexGroup): boolean => geometry.parts.every(({ kind }) => kind === 'point');
  const results = new Map(updates.map(({ layer, id, geometry }) => [featureKey(layer, id), geometry]));
  for (const group of chosen.filter((each) => !isPoint(each))) {
    const others = withSharedVertices([group], surroundings).filter((other) => keyOf(other) !== keyOf(group));
    const parting = others.find((other) => !isPoint(other) && parts(group, other, surroundings));
    const ends = lineEndsOf(group.geometry).filter(({ vertex }) => group.indices.has(vertex));
    const atEnds = withSharedVertices([{ ...group, indices: new Set(ends.map(({ vertex }) => vertex)) }], surroundings);
    const junction = parting ?? atEnds.find((other) => isPoint(other) && !isChosen.has(keyOf(other)));
    if (junction) return refuse('cannot_follow.junction', { feature: nameOf(junction) });
    const result = results.get(keyOf(group));
    const losesPath = !result || pathsOf(result).length < pathsOf(group.geometry).length;
    const left = losesPath && others.find((other) => !isPoint(other) && !isChosen.has(keyOf(other)));
    if (left) return refuse('cannot_follow.vanish', { feature: nameOf(left) });
  }
  return null;
}
