import { tableListSchema } from '@metes/api/tables';
import { listCandidates } from '../../attach/candidates.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

export function registerTableRoutes(app: App, { db }: Services): void {
  app.get(
    '/api/tables',
    {
      config: { siteAdmin: true },
      schema: {
        summary: "List the database's tables and views that can be attached",
        response: { 200: tableListSchema },
      },
    },
    async () => ({ tables: await listCandidates(db) }),
  );
}
