import { z } from 'zod';
import { noContentSchema } from '../common.ts';
import {
  crsCodeSchema,
  crsDefinitionSchema,
  crsListSchema,
  newCrsSchema,
  transformReplySchema,
  transformRequestSchema,
} from '../crs.ts';
import {
  memberListSchema,
  memberSchema,
  membershipSchema,
  newProjectSchema,
  projectChangeSchema,
  projectListSchema,
  projectParamsSchema,
  projectSchema,
} from '../projects.ts';
import { tableListSchema } from '../tables.ts';

export const PROJECT_ROUTES = {
  'GET /api/projects': {
    summary: 'List your projects',
    response: { 200: projectListSchema },
  },
  'POST /api/projects': {
    summary: 'Create a project',
    body: newProjectSchema,
    response: { 201: projectSchema },
  },
  'GET /api/projects/:project': {
    summary: 'Read a project',
    params: projectParamsSchema,
    response: { 200: projectSchema },
  },
  'PATCH /api/projects/:project': {
    summary: 'Change a project',
    params: projectParamsSchema,
    body: projectChangeSchema,
    response: { 200: projectSchema },
  },
  'DELETE /api/projects/:project': {
    summary: 'Delete a project with its layers and history',
    params: projectParamsSchema,
    response: { 204: noContentSchema },
  },
  'GET /api/projects/:project/members': {
    summary: 'List members',
    params: projectParamsSchema,
    response: { 200: memberListSchema },
  },
  'PUT /api/projects/:project/members/:username': {
    summary: 'Add a member or change their role',
    params: projectParamsSchema.extend({ username: z.string() }),
    body: membershipSchema,
    response: { 200: memberSchema },
  },
  'DELETE /api/projects/:project/members/:username': {
    summary: 'Remove a member',
    params: projectParamsSchema.extend({ username: z.string() }),
    response: { 204: noContentSchema },
  },
  'GET /api/crs': {
    summary: 'Search CRSs by code or name',
    querystring: z.object({ q: z.string().max(200).default('') }),
    response: { 200: crsListSchema },
  },
  'GET /api/crs/:code': {
    summary: 'Read a CRS',
    params: z.object({ code: crsCodeSchema }),
    response: { 200: crsDefinitionSchema },
  },
  'POST /api/crs': {
    summary: 'Add a CRS, or find the one that a definition describes',
    body: newCrsSchema,
    response: { 200: crsDefinitionSchema, 201: crsDefinitionSchema },
  },
  'POST /api/crs/transform': {
    summary: 'Convert points from one CRS to another',
    body: transformRequestSchema,
    response: { 200: transformReplySchema },
  },
  'GET /api/crs/grids/:name': {
    hide: true,
    params: z.object({ name: z.string().max(200) }),
  },
  'GET /api/tables': {
    summary: "List the database's tables and views that can be attached",
    response: { 200: tableListSchema },
  },
} as const;
