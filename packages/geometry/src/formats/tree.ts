import { isAllArcs, typeFor } from '../core/construct.ts';
import type { Geometry, GeometryType, Member, Part, Path, Position } from '../core/geometry.ts';

/**
 * A geometry nested the way WKT, WKB and GeoJSON all write it. POINT, LINESTRING and CIRCULARSTRING have points; the
 * other types have children, a ring being a line.
 */
export interface Tree {
  readonly type: GeometryType;
  readonly points?: readonly Position[];
  readonly children?: readonly Tree[];
}

/** The types that may be children of a type. The first is the one that WKT writes without its name. */
export const CHILD_TYPES: Partial<Record<GeometryType, readonly GeometryType[]>> = {
  POLYGON: ['LINESTRING'],
  MULTIPOINT: ['POINT'],
  MULTILINESTRING: ['LINESTRING'],
  MULTIPOLYGON: ['POLYGON'],
  COMPOUNDCURVE: ['LINESTRING', 'CIRCULARSTRING'],
  CURVEPOLYGON: ['LINESTRING', 'CIRCULARSTRING', 'COMPOUNDCURVE'],
  MULTICURVE: ['LINESTRING', 'CIRCULARSTRING', 'COMPOUNDCURVE'],
  MULTISURFACE: ['POLYGON', 'CURVEPOLYGON'],
};

export function holdsPoints(type: GeometryType): boolean {
  return type === 'POINT' || type === 'LINESTRING' || type === 'CIRCULARSTRING';
}

function compoundTree({ points, arcs = [], joints }: Path): Tree {
  const breaks = new Set(joints);
  const children: { type: GeometryType; points: Position[] }[] = [];
  let nextArc = 0;
  for (let i = 0; i + 1 < points.length; i++) {
    const type = arcs[nextArc] === i + 1 ? 'CIRCULARSTRING' : 'LINESTRING';
    if (children.at(-1)?.type !== type || breaks.has(i)) children.push({ type, points: [points[i]] });
    const section = children[children.length - 1].points;
    if (type === 'CIRCULARSTRING') {
      nextArc++;
      section.push(points[++i]);
    }
    section.push(points[i + 1]);
  }
  return { type: 'COMPOUNDCURVE', children };
}

function lineTree({ points }: Path): Tree {
  return { type: 'LINESTRING', points };
}

function curveTree(path: Path): Tree {
  if (path.joints) return compoundTree(path);
  if (!path.arcs?.length) return lineTree(path);
  return isAllArcs(path) ? { type: 'CIRCULARSTRING', points: path.points } : compoundTree(path);
}

function partTree({ kind, paths, curved }: Part): Tree {
  if (kind === 'point') return { type: 'POINT', points: paths[0].points };
  if (kind === 'line') return curveTree(paths[0]);
  const isCurved = curved || paths.some((path) => path.arcs?.length);
  return isCurved
    ? { type: 'CURVEPOLYGON', children: paths.map(curveTree) }
    : { type: 'POLYGON', children: paths.map(lineTree) };
}

function memberTrees(parts: readonly Part[], members: readonly Member[] | undefined): Tree[] {
  if (members?.reduce((sum, member) => sum + member.partCount, 0) !== parts.length) return parts.map(partTree);
  let next = 0;
  return members.map((member) => {
    next += member.partCount;
    return toTree({ type: member.type, parts: parts.slice(next - member.partCount, next), members: member.members });
  });
}

export function toTree({ type: given, parts, members }: Omit<Geometry, 'layout'>): Tree {
  const type = typeFor(parts, given);
  if (type === 'GEOMETRYCOLLECTION') return { type, children: memberTrees(parts, members) };
  if (parts.length === 0) return holdsPoints(type) ? { type, points: [] } : { type, children: [] };
  const { paths } = parts[0];
  if (holdsPoints(type)) return { type, points: paths[0].points };
  switch (type) {
    case 'COMPOUNDCURVE':
      return compoundTree(paths[0]);
    case 'POLYGON':
      return { type, children: paths.map(lineTree) };
    case 'CURVEPOLYGON':
      return { type, children: paths.map(curveTree) };
    case 'MULTILINESTRING':
      return { type, children: parts.map((part) => lineTree(part.paths[0])) };
    case 'MULTIPOLYGON':
      return { type, children: parts.map((part) => ({ type: 'POLYGON', children: part.paths.map(lineTree) })) };
    default:
      return { type, children: parts.map(partTree) };
  }
}
