import { sql } from 'kysely';
import { z } from 'zod';
import { registerInvitationRoutes } from './accounts/invitation-routes.ts';
import { registerOwnAccountRoutes } from './accounts/own-routes.ts';
import { registerAccountRoutes } from './accounts/routes.ts';
import { registerOutsideChanges } from './attach/outside-changes.ts';
import { registerTableRoutes } from './attach/routes.ts';
import { registerAuthRoutes } from './auth/routes.ts';
import { registerCommitRoutes } from './commits/routes.ts';
import { registerCrsRoutes } from './crs/routes.ts';
import { registerGeometryRoutes } from './geometry/routes.ts';
import { registerRestoreRoutes } from './history/restore-routes.ts';
import { registerHistoryRoutes } from './history/routes.ts';
import type { App } from './http/app.ts';
import { registerGuard } from './http/guard.ts';
import { registerMetrics } from './http/metrics.ts';
import { registerOpenApi } from './http/openapi.ts';
import { registerPages } from './http/pages.ts';
import { registerFeatureRoutes } from './layers/feature-routes.ts';
import { registerFieldRoutes } from './layers/field-routes.ts';
import { registerQueryRoutes } from './layers/query-routes.ts';
import { registerLayerRoutes } from './layers/routes.ts';
import { registerLiveRoute, registerSockets } from './live/routes.ts';
import { registerOgcRoutes } from './ogc/routes.ts';
import { registerMemberRoutes } from './projects/member-routes.ts';
import { registerProjectRoutes } from './projects/routes.ts';
import { registerReferencePage } from './reference/reference-page.ts';
import type { Services } from './services.ts';
import { registerSessionRoutes } from './sessions/routes.ts';
import { registerTileRoutes } from './tiles/routes.ts';
import { registerExportRoutes } from './transfer/export-routes.ts';
import { registerImportRoutes } from './transfer/import-routes.ts';

function registerHealthRoute(app: App, { db }: Services): void {
  const schema = { summary: 'Whether the server is ready', response: { 200: z.object({ status: z.string() }) } };
  app.get('/api/health', { config: { public: true }, schema }, async () => {
    await sql`select`.execute(db);
    return { status: 'ok' };
  });
}

const SUBJECTS: readonly ((app: App, services: Services) => void | Promise<void>)[] = [
  registerSockets,
  registerGuard,
  registerMetrics,
  registerOutsideChanges,
  registerOpenApi,
  registerReferencePage,
  registerHealthRoute,
  registerAuthRoutes,
  registerAccountRoutes,
  registerOwnAccountRoutes,
  registerInvitationRoutes,
  registerCrsRoutes,
  registerProjectRoutes,
  registerMemberRoutes,
  registerLayerRoutes,
  registerTableRoutes,
  registerFieldRoutes,
  registerFeatureRoutes,
  registerQueryRoutes,
  registerCommitRoutes,
  registerHistoryRoutes,
  registerRestoreRoutes,
  registerImportRoutes,
  registerExportRoutes,
  registerGeometryRoutes,
  registerTileRoutes,
  registerSessionRoutes,
  registerLiveRoute,
  registerOgcRoutes,
  registerPages,
];

export async function registerRoutes(app: App, services: Services): Promise<void> {
  for (const register of SUBJECTS) await register(app, services);
}
