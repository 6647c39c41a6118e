import { z } from 'zod';
import { nameSchema, textSchema } from './common.ts';

export const crsCodeSchema = z.string().regex(/^[A-Za-z][A-Za-z0-9_]{0,20}:\d{1,9}$/, 'Give a code like EPSG:25832');

const crsSummarySchema = z.object({
  code: z.string(),
  name: z.string(),
  proj4: z.string().describe('With one datum shift at most. A site grid has only its unit'),
  geographic: z.boolean(),
});

const degreeBoxSchema = z.tuple([z.number(), z.number(), z.number(), z.number()]).readonly();

export const crsDefinitionSchema = crsSummarySchema.extend({
  grads: z.boolean().optional().describe('Its angles are grads and not degrees'),
  northFirst: z.boolean().optional().describe('Its authority puts the northing first. Metes does only in OGC API'),
  area: degreeBoxSchema.optional().describe('Its area of use, in degrees'),
  datum: z.string().optional(),
  installedGrids: z.array(z.string()).readonly().optional().describe('The datum grids that the server has for it'),
});

export const crsListSchema = z.object({ results: z.array(crsSummarySchema) });
export type CrsList = z.infer<typeof crsListSchema>;

export const newCrsSchema = z.strictObject({
  definition: textSchema.min(1).max(20_000).describe('WKT, the text of a .prj file, PROJJSON or a PROJ string'),
  name: nameSchema.optional().describe("Defaults to the definition's own"),
});

export const transformRequestSchema = z.strictObject({
  from: crsCodeSchema,
  to: crsCodeSchema,
  points: z
    .array(z.array(z.number()).min(2).max(4))
    .max(10_000)
    .describe('Each is [x, y] as PostGIS stores it. A Z or M after them comes back as it is'),
});

export const transformReplySchema = z.object({
  points: z.array(z.array(z.number()).readonly().nullable()).describe('Null for one that cannot be converted'),
  accuracy: z.number().nullable().describe('In metres, of the worst point. Null where no datum shift is known'),
  operation: z.string().describe('The datum shifts that were used'),
  warnings: z.array(z.object({ code: z.string(), detail: z.string() })),
});
