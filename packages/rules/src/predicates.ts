import { type Geometry, type Part, type Position, segmentize } from '@metes/geometry';
import DiscreteHausdorffDistance from 'jsts/org/locationtech/jts/algorithm/distance/DiscreteHausdorffDistance.js';
import Coordinate from 'jsts/org/locationtech/jts/geom/Coordinate.js';
import GeometryFactory from 'jsts/org/locationtech/jts/geom/GeometryFactory.js';
import RelateOp from 'jsts/org/locationtech/jts/operation/relate/RelateOp.js';

/*
 * The one adapter to JSTS. It is exact, takes arcs as chords, and knows nothing of Z and M. A predicate gives undefined
 * where JSTS has no answer, as for mixed kinds and some invalid shapes, and a rule then measures instead.
 */

const factory = new GeometryFactory();
const converted = new WeakMap<Geometry, unknown>();

function coordinates(points: readonly Position[]): Coordinate[] {
  return points.map(([x, y]) => new Coordinate(x, y));
}

function convertPart({ kind, paths }: Part): unknown {
  if (kind === 'point') return factory.createPoint(coordinates(paths[0].points)[0]);
  if (kind === 'line') return factory.createLineString(coordinates(paths[0].points));
  const [shell, ...holes] = paths.map(({ points }) => factory.createLinearRing(coordinates(points)));
  return factory.createPolygon(shell, holes);
}

function convert(geometry: Geometry): unknown {
  const parts = segmentize(geometry).parts;
  const members = parts.map(convertPart);
  if (members.length === 1) return members[0];
  if (parts.some(({ kind }) => kind !== parts[0].kind)) return factory.createGeometryCollection(members);
  if (parts[0].kind === 'point') return factory.createMultiPoint(members);
  return parts[0].kind === 'line' ? factory.createMultiLineString(members) : factory.createMultiPolygon(members);
}

function ask<Answer>(question: (a: unknown, b: unknown) => Answer, ...pair: [Geometry, Geometry]): Answer | undefined {
  try {
    for (const geometry of pair) if (!converted.has(geometry)) converted.set(geometry, convert(geometry));
    return question(converted.get(pair[0]), converted.get(pair[1]));
  } catch {
    return undefined;
  }
}

/** No point of `b` is outside `a`. */
export function covers(a: Geometry, b: Geometry): boolean | undefined {
  return ask(RelateOp.covers, a, b);
}

/** They have a point in common that is on the boundary of neither. */
export function interiorsMeet(a: Geometry, b: Geometry): boolean | undefined {
  return ask((first, second) => RelateOp.relate(first, second).matches('T********'), a, b);
}

/** They are the same set of points, whatever their vertices. */
export function equals(a: Geometry, b: Geometry): boolean | undefined {
  return ask(RelateOp.equalsTopo, a, b);
}

/** The farthest that a vertex or the middle of an edge of either lies from the outline of the other. */
export function hausdorffDistance(a: Geometry, b: Geometry): number | undefined {
  return ask((first, second) => DiscreteHausdorffDistance.distance(first, second, 0.5), a, b);
}
