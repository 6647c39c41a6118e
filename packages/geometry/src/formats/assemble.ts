import { type Refusal, refuse } from '@metes/refusals';
import { closePath } from '../core/construct.ts';
import type { Geometry, GeometryType, Layout, Member, Part, Path, Position } from '../core/geometry.ts';
import { samePlace } from '../core/position.ts';
import { isMultiType, kindOf } from '../core/type-name.ts';
import { CHILD_TYPES, type Tree } from './tree.ts';

const MAX_DEPTH = 64;

/** Unwinds a reader to `refusingMalformed`. It never leaves the package. */
export class Malformed extends Error {
  readonly refusal: Refusal;

  constructor(refusal: Refusal) {
    super(refusal.reason);
    this.refusal = refusal;
  }
}

export function refusingMalformed(read: () => Geometry): Geometry | Refusal {
  try {
    return read();
  } catch (error) {
    if (error instanceof Malformed) return error.refusal;
    throw error;
  }
}

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new Malformed(refuse('too_deep', { limit: MAX_DEPTH }));
}

export function checkChild(parent: GeometryType, child: GeometryType): void {
  if (CHILD_TYPES[parent]?.includes(child) === false)
    throw new Malformed(refuse('malformed_geometry.member', { parent, child }));
}

export function notFinite(): Malformed {
  return new Malformed(refuse('non_finite_coordinate'));
}

function place(p: Position): string {
  return `(${p[0]} ${p[1]})`;
}

function atLeast(path: Path, count: number, what: string, lenient: boolean): Path {
  const { points } = path;
  if (points.length >= count) return path;
  if (lenient) return { ...path, points: Array.from({ length: count }, (_, i) => points[i] ?? points[0]) };
  throw new Malformed(
    refuse('too_few_points.path', { what, least: count, place: place(points[0]), count: points.length }),
  );
}

function compoundPath(sections: readonly Tree[], lenient: boolean): Path | null {
  const points: Position[] = [];
  const arcs: number[] = [];
  const joints: number[] = [];
  let previousType: GeometryType | undefined;
  for (const section of sections) {
    const path = curvePath(section, lenient);
    if (!path) continue;
    const joint = Math.max(0, points.length - 1);
    const joined = points.length > 0 && samePlace(points[joint], path.points[0]);
    if (points.length > 0 && !joined && !lenient) {
      throw new Malformed(refuse('malformed_geometry.gap', { place: place(points[joint]) }));
    }
    const offset = joined ? joint : points.length;
    if (section.type === previousType) joints.push(offset);
    for (const middle of path.arcs ?? []) arcs.push(offset + middle);
    for (let i = joined ? 1 : 0; i < path.points.length; i++) points.push(path.points[i]);
    previousType = section.type;
  }
  if (points.length === 0) return null;
  return arcs.length ? { points, arcs, joints } : { points, joints };
}

function curvePath({ type, points = [], children = [] }: Tree, lenient: boolean): Path | null {
  if (type === 'COMPOUNDCURVE') return compoundPath(children, lenient);
  if (points.length === 0) return null;
  if (type === 'LINESTRING') return atLeast({ points }, 2, 'line', lenient);
  if (points.length < 3 || points.length % 2 === 0) {
    throw new Malformed(refuse('too_few_points.arc', { count: points.length }));
  }
  return { points, arcs: Array.from({ length: (points.length - 1) / 2 }, (_, i) => 2 * i + 1) };
}

function polygonPaths(rings: readonly Tree[], lenient: boolean): Path[] {
  const paths: Path[] = [];
  for (const ring of rings) {
    const path = curvePath(ring, lenient);
    if (!path && paths.length === 0) break;
    if (!path) continue;
    const closed = closePath(path);
    if (closed !== path && !lenient) {
      throw new Malformed(refuse('unclosed_ring', { place: place(path.points[0]) }));
    }
    paths.push(atLeast(closed, closed.arcs ? 3 : 4, 'ring', lenient));
  }
  return paths;
}

/** Adds the parts of `tree` to `parts`, and returns how they were grouped. */
function collect(tree: Tree, parts: Part[], lenient: boolean, parent?: GeometryType): Member {
  const { type, points = [], children = [] } = tree;
  const before = parts.length;
  const kind = kindOf(type);
  if (isMultiType(type)) {
    const members = children.map((child) => collect(child, parts, lenient, type));
    if (kind === null) return { type, partCount: parts.length - before, members };
  } else if (kind === 'point') {
    if (points.length > 1) throw new Malformed(refuse('malformed_geometry.point'));
    if (points.length === 1) parts.push({ kind, paths: [{ points }] });
  } else if (kind === 'line') {
    const path = curvePath(tree, lenient);
    if (path) parts.push({ kind, paths: [path] });
  } else {
    const paths = polygonPaths(children, lenient);
    const curved = type === 'CURVEPOLYGON' && parent === 'MULTISURFACE';
    if (paths.length) parts.push(curved ? { kind: 'polygon', paths, curved } : { kind: 'polygon', paths });
  }
  return { type, partCount: parts.length - before };
}

/** `lenient` closes open rings and pads short lines, for data that is already stored and has to be shown. */
export function assemble(tree: Tree, layout: Layout, lenient: boolean): Geometry {
  const parts: Part[] = [];
  const { type, members } = collect(tree, parts, lenient);
  return members ? { type, layout, parts, members } : { type, layout, parts };
}

/** For readers of file formats. As lenient as `parseWkb`; x and y must be finite, in the given layout. */
export function fromTree(tree: Tree, layout: Layout): Geometry | Refusal {
  return refusingMalformed(() => assemble(tree, layout, true));
}
