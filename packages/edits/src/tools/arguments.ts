import { fromGeoJson, type Geometry, type Position, parseWkt } from '@metes/geometry';
import type { Value } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import * as z from 'zod/mini';

/* The kinds of argument that tools share. They use zod's small build, as the page loads them too. */

/** Far beyond any map, and small enough that products of coordinates stay finite. */
export const MAX_MAGNITUDE = 1e50;

export const numberArgument = z.number().check(z.gte(-MAX_MAGNITUDE), z.lte(MAX_MAGNITUDE));
export const sizeArgument = z.number().check(z.gte(0), z.lte(MAX_MAGNITUDE));
export const positiveArgument = z.number().check(z.positive(), z.lte(MAX_MAGNITUDE));
export const positionArgument = z.tuple([numberArgument, numberArgument], numberArgument).check(z.maxLength(4));
export const flagArgument = z.optional(z.boolean());
export const idArgument = z.union([z.number(), z.string()]);
export const valuesArgument = z.optional(z.record(z.string(), z.custom<Value>()));

/** WKT or GeoJSON. In WKT a Z or M may be NaN, which the tool takes from the feature. */
export const geometryArgument = z.union([z.string(), z.looseObject({ type: z.string() })]);
export type GeometryArgument = z.infer<typeof geometryArgument>;

/** How near to a boundary counts as on it. Without it a tool is exact. */
export const toleranceArgument = z.optional(z.strictObject({ vertexReach: sizeArgument, edgeReach: sizeArgument }));

/** With `ground`, lengths and angles on a layer in degrees are those of metres on the ground. */
export const planeArgument = z.optional(z.enum(['layer', 'ground']));

/** A position as JSON spells it, which is without an unknown Z or M. */
export function positionJson([x, y, ...measures]: Position): [number, number, ...number[]] {
  const unknown = measures.findIndex(Number.isNaN);
  return [x, y, ...(unknown < 0 ? measures : measures.slice(0, unknown))];
}

/** A Z or M as an intent has it. */
export function measureJson(measure: number | undefined): number | undefined {
  return Number.isNaN(measure) ? undefined : measure;
}

export function readGeometryArgument(value: GeometryArgument): Geometry | Refusal {
  return typeof value === 'string' ? parseWkt(value) : fromGeoJson(value);
}
