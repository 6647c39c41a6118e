import { MAX_MAGNITUDE } from '@metes/edits/tools/arguments';
import { z } from 'zod';

const number = z.number().min(-MAX_MAGNITUDE).max(MAX_MAGNITUDE);
const size = z.number().min(0).max(MAX_MAGNITUDE);
const positive = z.number().positive().max(MAX_MAGNITUDE);
const position = z.tuple([number, number], number).check(z.maxLength(4)).describe('[x, y], then any Z and M');
const segment = z.tuple([position, position]);
const geometry = z.union([z.string(), z.looseObject({ type: z.string() })]).describe('WKT, or a GeoJSON geometry');
const geometries = z.array(geometry);

/** The body of `POST /api/geometry/:op`, for each op. */
export const geometryArgumentSchemas = {
  reshape: z.object({ geometry, line: geometry }),
  splitFeatures: z.object({ geometry, blade: geometry }),
  splitParts: z.object({ geometry, blade: geometry }),
  addRing: z.object({ geometry, ring: geometry }),
  fillRing: z
    .object({ geometry, ring: geometry.optional(), point: position.optional() })
    .refine(({ ring, point }) => (ring === undefined) !== (point === undefined), 'Give either ring or point'),
  deleteRing: z.object({ geometry, point: position }),
  addPart: z.object({ geometry: geometry.nullable(), part: geometry }),
  deletePart: z.object({ geometry, point: position, tolerance: size.optional() }),
  merge: z.object({ geometries }),
  translate: z.object({ geometry, dx: number, dy: number }),
  rotate: z.object({ geometry, angle: number, center: position.optional() }),
  simplify: z.object({ geometry, method: z.enum(['distance', 'visvalingam', 'snapToGrid']), tolerance: size }),
  smooth: z.object({ geometry, iterations: z.int().min(0), offset: z.number().min(0).max(0.5) }),
  offsetCurve: z.object({
    geometry,
    distance: number,
    join: z.enum(['round', 'mitre', 'bevel']).optional(),
    mitreLimit: positive.optional(),
    quadrantSegments: z.int().min(1).max(1000).optional(),
  }),
  avoidIntersections: z.object({ geometry, others: geometries }),
  addTopologicalPoints: z.object({ geometry, points: z.array(position) }),
  moveVertex: z.object({ geometry, vertex: z.int(), to: position }),
  insertVertex: z.object({ geometry, before: z.int(), point: position }),
  deleteVertex: z.object({ geometry, vertex: z.int() }),
  snapToGrid: z.object({ geometry, spacing: positive }),
  circle: z.discriminatedUnion('method', [
    z.object({ method: z.enum(['2points', '3points', 'centerPoint']), points: z.array(position) }),
    z.object({ method: z.literal('3tangents'), tangents: z.array(segment), near: position.optional() }),
    z.object({ method: z.literal('2tangentsRadius'), tangents: z.array(segment), radius: number, near: position }),
  ]),
  arcByRadius: z.object({ start: position, end: position, radius: number, near: position }),
  segmentize: z.object({ geometry, maxAngle: z.number().min(0.001) }),
  trace: z.object({ geometries, from: position, to: position, offset: number.optional() }),
  snap: z.object({
    geometries,
    point: position,
    tolerance: size,
    mode: z.enum(['vertex', 'segment', 'both']),
    intersections: z.boolean().optional(),
  }),
  constrain: z.object({
    point: position,
    previous: z.array(position).optional(),
    x: number.optional(),
    y: number.optional(),
    dx: number.optional(),
    dy: number.optional(),
    distance: number.optional(),
    angle: number.optional(),
    commonAngle: size.optional(),
    unitsPerPixel: positive.optional(),
    relativeAngle: z.boolean().optional(),
    segment: segment.optional(),
  }),
  coerce: z.object({ geometry, type: z.string() }),
  trimExtend: z.object({ geometry, point: position, limit: segment }),
  makeValid: z.object({ geometry }),
  isValid: z.object({ geometry }),
};

export type GeometryOperation = keyof typeof geometryArgumentSchemas;
export type GeometryArguments<Op extends GeometryOperation> = z.infer<(typeof geometryArgumentSchemas)[Op]>;

const place = z.tuple([z.number(), z.number()]);

export const geometryReplySchema = z.union([
  z.object({ refused: z.literal(true), code: z.string(), reason: z.string() }).describe('The tool declines'),
  z.object({ geometry: z.string().nullable() }),
  z.object({ geometries: z.array(z.string()) }),
  z.object({ center: place, radius: z.number() }),
  z.object({ point: place, kind: z.string().optional() }),
  z.object({ valid: z.boolean(), reason: z.string().optional(), position: place.optional() }),
]);
export type GeometryReply = z.infer<typeof geometryReplySchema>;
