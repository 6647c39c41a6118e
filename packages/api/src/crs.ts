import { z } from 'zod';

export const crsCodeSchema = z.string().regex(/^[A-Za-z][A-Za-z0-9_]{0,20}:\d{1,9}$/, 'Give a code like EPSG:25832');

export const crsDefinitionSchema = z.object({
  code: z.string(),
  name: z.string(),
  proj4: z.string(),
  geographic: z.boolean(),
});

export const crsListSchema = z.object({ results: z.array(crsDefinitionSchema) });
export type CrsList = z.infer<typeof crsListSchema>;
