import { requireCrs, searchCrs, toDefinition } from '../../store/crs-catalogue.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';

export function registerCrsRoutes(app: App, { db }: Services): void {
  app.route({
    ...declared('GET /api/crs'),
    handler: async ({ query }) => ({ results: (await searchCrs(db, query.q)).map(toDefinition) }),
  });

  app.route({
    ...declared('GET /api/crs/:code'),
    handler: async (request) => toDefinition(await requireCrs(db, request.params.code, 404)),
  });
}
