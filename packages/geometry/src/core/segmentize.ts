import { type Arc, arcChords } from './arc.ts';
import { typeFor } from './construct.ts';
import type { Geometry, GeometryType, Member, Path, Position } from './geometry.ts';
import { RADIANS_PER_DEGREE } from './position.ts';
import { hasArcs, isCurvedType } from './type-name.ts';
import { segmentsOf } from './vertices.ts';

/** In degrees. A chord then strays from its arc by 0.04 mm per metre of radius. */
const DEFAULT_MAX_ANGLE = 1;
const FINEST_ANGLE = 0.001;

const LINEAR_TYPES: Partial<Record<GeometryType, GeometryType>> = {
  CIRCULARSTRING: 'LINESTRING',
  COMPOUNDCURVE: 'LINESTRING',
  CURVEPOLYGON: 'POLYGON',
  MULTICURVE: 'MULTILINESTRING',
  MULTISURFACE: 'MULTIPOLYGON',
};

export function pathChords({ points, arcs }: Path, maxAngle = DEFAULT_MAX_ANGLE): readonly Position[] {
  if (!arcs?.length) return points;
  const maxRadians = (maxAngle > FINEST_ANGLE ? Math.min(maxAngle, 120) : FINEST_ANGLE) * RADIANS_PER_DEGREE;
  const result: Position[] = [];
  let nextArc = 0;
  for (let i = 0; i < points.length; i++) {
    if (arcs[nextArc] === i) {
      nextArc++;
      const chords = arcChords(points[i - 1], points[i], points[i + 1], maxRadians);
      for (let k = 1; k < chords.length - 1; k++) result.push(chords[k]);
    } else result.push(points[i]);
  }
  return result;
}

function linearMember({ type, partCount, members }: Member): Member {
  return { type: LINEAR_TYPES[type] ?? type, partCount, ...(members && { members: members.map(linearMember) }) };
}

/** The linear equivalent, in which no chord spans more than `maxAngle` degrees. Every stored vertex stays. */
export function segmentize(geometry: Geometry, maxAngle = DEFAULT_MAX_ANGLE): Geometry {
  if (!isCurvedType(geometry.type) && !hasArcs(geometry)) return geometry;
  const parts = geometry.parts.map(({ kind, paths }) => ({
    kind,
    paths: paths.map((path) => ({ points: pathChords(path, maxAngle) })),
  }));
  return {
    type: typeFor(parts, LINEAR_TYPES[geometry.type] ?? geometry.type),
    layout: geometry.layout,
    parts,
    ...(geometry.members && { members: geometry.members.map(linearMember) }),
  };
}

function largestRadius(geometry: Geometry): number {
  return hasArcs(geometry) ? segmentsOf(geometry).reduce((most, { arc }) => Math.max(most, arc?.radius ?? 0), 0) : 0;
}

/** How far the chords that `segmentize` gives by default stray from the arcs, at most. */
export function chordError(geometry: Geometry): number {
  const straying = ({ radius, sweep }: Arc): number =>
    radius * (1 - Math.cos(Math.min(Math.abs(sweep), DEFAULT_MAX_ANGLE * RADIANS_PER_DEGREE) / 2));
  return hasArcs(geometry)
    ? segmentsOf(geometry).reduce((most, { arc }) => Math.max(most, arc ? straying(arc) : 0), 0)
    : 0;
}

/** In chords that stray from the arcs by at most `error`, but that span no less than a fiftieth of a degree. */
export function segmentizeWithin(geometry: Geometry, error: number): Geometry {
  const radians = Math.sqrt((8 * error) / largestRadius(geometry));
  return segmentize(geometry, Math.min(DEFAULT_MAX_ANGLE, Math.max(0.02, radians / RADIANS_PER_DEGREE || 0)));
}
