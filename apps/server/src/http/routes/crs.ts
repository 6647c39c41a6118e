import { crsCodeSchema, crsDefinitionSchema, crsListSchema } from '@metes/api/crs';
import { z } from 'zod';
import { requireCrs, searchCrs, toDefinition } from '../../store/crs-catalogue.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

export function registerCrsRoutes(app: App, { db }: Services): void {
  const querystring = z.object({ q: z.string().max(200).default('') });
  app.get(
    '/api/crs',
    { schema: { summary: 'Search CRSs by code or name', querystring, response: { 200: crsListSchema } } },
    async ({ query }) => ({ results: (await searchCrs(db, query.q)).map(toDefinition) }),
  );

  const params = z.object({ code: crsCodeSchema });
  app.get(
    '/api/crs/:code',
    { schema: { summary: 'Read a CRS', params, response: { 200: crsDefinitionSchema } } },
    async (request) => toDefinition(await requireCrs(db, request.params.code, 404)),
  );
}
