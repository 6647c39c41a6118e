import { listCandidates } from '../../attach/candidates.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';

export function registerTableRoutes(app: App, { db }: Services): void {
  app.route({
    ...declared('GET /api/tables'),
    config: { siteAdmin: true },
    handler: async () => ({ tables: await listCandidates(db) }),
  });
}
