import { ROLES } from '@metes/model';
import { z } from 'zod';
import { commitNumberSchema, nameSchema, propertiesSchema, slugSchema } from './common.ts';
import { crsCodeSchema, crsDefinitionSchema } from './crs.ts';
import { layerSchema } from './layers.ts';
import { basedOn } from './setting-changes.ts';

export const projectParamsSchema = z.object({ project: z.string() });

export const newProjectSchema = z.strictObject({
  id: slugSchema,
  name: nameSchema,
  crs: crsCodeSchema,
  settings: propertiesSchema.optional(),
});
export type NewProject = z.infer<typeof newProjectSchema>;

export const projectPatchSchema = z
  .strictObject({
    name: nameSchema,
    crs: crsCodeSchema,
    settings: propertiesSchema.describe('Each key given replaces the stored one, and null removes it'),
    automaticTransactionGroup: z.boolean().describe('Puts all layers into one transaction group'),
    layerOrder: z.array(slugSchema).max(10_000).describe('Layer ids, topmost first; the others follow'),
  })
  .partial();
export type ProjectPatch = z.infer<typeof projectPatchSchema>;

export const projectChangeSchema = projectPatchSchema.extend(
  basedOn(z.object({ ...projectPatchSchema.shape, layers: z.array(z.object({ id: slugSchema })).optional() })),
);
export type ProjectChange = z.infer<typeof projectChangeSchema>;

export const membershipSchema = z.strictObject({ role: z.enum(ROLES) });

export const memberSchema = z.object({
  username: z.string(),
  role: z.enum(ROLES),
  siteAdmin: z.literal(true).optional().describe('A site admin is an admin of every project, whatever `role` says'),
});
export type Member = z.infer<typeof memberSchema>;

export const memberListSchema = z.object({ members: z.array(memberSchema) });

export const projectSchema = z.object({
  id: z.string(),
  name: z.string(),
  crs: z.string(),
  role: z.enum(ROLES).describe("The caller's"),
  head: commitNumberSchema.describe('The newest commit, or 0'),
  settings: propertiesSchema,
  automaticTransactionGroup: z.boolean(),
  layers: z.array(layerSchema).describe('Topmost first'),
  members: z.array(memberSchema),
  crsDefinitions: z.array(crsDefinitionSchema).describe("Of the map's CRS and the layers'"),
});
export type Project = z.infer<typeof projectSchema>;

export const projectListSchema = z.object({ projects: z.array(projectSchema) });
export type ProjectList = z.infer<typeof projectListSchema>;
