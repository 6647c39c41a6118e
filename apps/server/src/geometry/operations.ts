import type { GeometryArguments, GeometryOperation, GeometryReply } from '@metes/api/geometry';
import type { GeometryArgument } from '@metes/edits/tools/arguments';
import * as kernel from '@metes/geometry';
import { type Geometry, type Position, SnapIndex } from '@metes/geometry';
import { isRefusal, type Refusal, refusalAt, refuse } from '@metes/refusals';
import { Problem } from '../base/problem.ts';
import { readLimitedGeometry } from '../base/read-geometry.ts';

/** `name` is the argument that a problem is blamed on. */
type GeometryReader = (value: GeometryArgument, name?: string) => Geometry;

type Operation<Op extends GeometryOperation> = (args: GeometryArguments<Op>, read: GeometryReader) => GeometryReply;

function one(result: Geometry | null | Refusal): GeometryReply {
  return isRefusal(result) ? result : { geometry: result && kernel.formatWkt(result) };
}

function many(result: readonly Geometry[] | Refusal): GeometryReply {
  return isRefusal(result) ? result : { geometries: result.map(kernel.formatWkt) };
}

/** For the functions that leave validity to the caller, as an editor may pass through an invalid shape. */
function checked(geometry: Geometry, change: (geometry: Geometry) => Geometry | null | Refusal): GeometryReply {
  const result = change(geometry);
  return one(!result || isRefusal(result) ? result : kernel.keepingValid(geometry, result, 'invalid_result.place'));
}

function place([x, y]: Position): [number, number] {
  return [x, y];
}

function readAll(given: readonly GeometryArgument[], read: GeometryReader, name = 'geometries'): Geometry[] {
  return given.map((value, i) => read(value, `${name}.${i}`));
}

const SNAP_KINDS = { vertex: ['vertex'], segment: ['segment'], both: ['vertex', 'segment'] } as const;

const OPERATIONS: { readonly [Op in GeometryOperation]: Operation<Op> } = {
  reshape: (a, read) => one(kernel.reshape(read(a.geometry), read(a.line, 'line'))),
  splitFeatures: (a, read) => many(kernel.splitFeatures(read(a.geometry), read(a.blade, 'blade'))),
  splitParts: (a, read) => one(kernel.splitParts(read(a.geometry), read(a.blade, 'blade'))),
  addRing: (a, read) => one(kernel.addRing(read(a.geometry), read(a.ring, 'ring'))),
  fillRing: (a, read) => many(kernel.fillRing(read(a.geometry), a.point ?? read(a.ring ?? '', 'ring'))),
  deleteRing: (a, read) => one(kernel.deleteRing(read(a.geometry), a.point)),
  addPart: (a, read) => one(kernel.addPart(a.geometry === null ? null : read(a.geometry), read(a.part, 'part'))),
  deletePart: (a, read) => one(kernel.deletePart(read(a.geometry), a.point, a.tolerance)),
  merge: (a, read) => one(kernel.merge(readAll(a.geometries, read))),
  translate: (a, read) => checked(read(a.geometry), (geometry) => kernel.translate(geometry, a.dx, a.dy)),
  rotate: (a, read) => checked(read(a.geometry), (geometry) => kernel.rotate(geometry, a.angle, a.center)),
  simplify: (a, read) => one(kernel.simplify(read(a.geometry), a.method, a.tolerance)),
  smooth: (a, read) => one(kernel.smooth(read(a.geometry), a.iterations, a.offset)),
  offsetCurve: (a, read) => one(kernel.offsetCurve(read(a.geometry), a.distance, a)),
  avoidIntersections: (a, read) => one(kernel.avoidIntersections(read(a.geometry), readAll(a.others, read, 'others'))),
  addTopologicalPoints: (a, read) => one(kernel.addTopologicalPoints(read(a.geometry), a.points)),
  moveVertex: (a, read) => one(kernel.moveVertex(read(a.geometry), a.vertex, a.to)),
  insertVertex: (a, read) => checked(read(a.geometry), (geometry) => kernel.insertVertex(geometry, a.before, a.point)),
  deleteVertex: (a, read) => checked(read(a.geometry), (geometry) => kernel.deleteVertex(geometry, a.vertex)),
  snapToGrid: (a, read) => one(kernel.snapToGrid(read(a.geometry), a.spacing)),
  arcByRadius: (a) => one(kernel.arcByRadius(a.start, a.end, a.radius, a.near)),
  segmentize: (a, read) => one(kernel.segmentizeWithinLimit(read(a.geometry), a.maxAngle)),
  trimExtend: (a, read) => one(kernel.trimExtend(read(a.geometry), a.point, a.limit)),
  makeValid: (a, read) => one(kernel.makeValid(read(a.geometry))),
  coerce: (a, read) => many(kernel.coerce(read(a.geometry), a.type)),
  trace: (a, read) =>
    one(new kernel.Tracer(new SnapIndex(readAll(a.geometries, read).entries())).trace(a.from, a.to, a)),
  circle: (a) => {
    const result = kernel.circle(a);
    return isRefusal(result) ? result : { center: place(result.center), radius: result.radius };
  },
  snap: ({ geometries, point, tolerance, mode, intersections }, read) => {
    const kinds = [...SNAP_KINDS[mode], ...(intersections ? (['intersection'] as const) : [])];
    const match = new SnapIndex(readAll(geometries, read).entries()).snap(point, { tolerance, kinds });
    if (!match) return refuse('nothing_in_reach');
    return { point: place(match.position), kind: match.kind };
  },
  constrain: (a) => {
    const result = kernel.constrain(a);
    return isRefusal(result) ? result : { point: place(result.point) };
  },
  isValid: (a, read) => {
    const problem = kernel.validityProblem(read(a.geometry));
    return problem ? { valid: false, reason: problem.reason, position: place(problem.position) } : { valid: true };
  },
};

/** `args` have passed the op's schema. Throws a `Problem` for a geometry that is malformed or too large. */
export function runOperation<Op extends GeometryOperation>(
  op: Op,
  args: GeometryArguments<Op>,
  maxVertices: number,
): GeometryReply {
  return OPERATIONS[op](args, (value, name = 'geometry') => {
    const geometry = readLimitedGeometry(value, { maxVertices });
    if (isRefusal(geometry)) throw new Problem(refusalAt(name, geometry));
    return geometry;
  });
}
