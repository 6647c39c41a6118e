import { sql } from 'kysely';
import { z } from 'zod';
import type { App } from './app/app.ts';
import { registerGuard } from './app/guard.ts';
import type { Services } from './app/services.ts';
import { registerOgcRoutes } from './ogc/routes.ts';
import { registerAccountRoutes } from './routes/accounts.ts';
import { registerCommitRoutes } from './routes/commits.ts';
import { registerCrsRoutes } from './routes/crs.ts';
import { registerExportRoutes } from './routes/exports.ts';
import { registerFeatureRoutes } from './routes/features.ts';
import { registerFieldRoutes } from './routes/fields.ts';
import { registerGeometryRoutes } from './routes/geometry.ts';
import { registerHistoryRoutes } from './routes/history.ts';
import { registerImportRoutes } from './routes/imports.ts';
import { registerInvitationRoutes } from './routes/invitations.ts';
import { registerLayerRoutes } from './routes/layers.ts';
import { registerLiveRoute, registerSockets } from './routes/live.ts';
import { registerMemberRoutes } from './routes/members.ts';
import { registerMetrics } from './routes/metrics.ts';
import { registerOpenApi } from './routes/openapi.ts';
import { registerOutsideChanges } from './routes/outside-changes.ts';
import { registerOwnAccountRoutes } from './routes/own-account.ts';
import { registerPages } from './routes/pages.ts';
import { registerProjectRoutes } from './routes/projects.ts';
import { registerQueryRoutes } from './routes/queries.ts';
import { registerReferencePage } from './routes/reference/reference-page.ts';
import { registerRestoreRoutes } from './routes/restore.ts';
import { registerRuleRoutes } from './routes/rules.ts';
import { registerSessionRoutes } from './routes/sessions.ts';
import { registerAuthRoutes } from './routes/sign-in.ts';
import { registerTableRoutes } from './routes/tables.ts';
import { registerTileRoutes } from './routes/tiles.ts';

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
  registerRuleRoutes,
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
