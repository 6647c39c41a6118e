import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';
import { TYPES } from './documents.ts';
import { registerItemRoutes } from './item-routes.ts';
import { registerMetadataRoutes } from './metadata-routes.ts';
import { registerOptionsRoutes } from './options-routes.ts';
import { registerWriteRoutes } from './write-routes.ts';

export async function registerOgcRoutes(app: App, services: Services): Promise<void> {
  await app.register(async (scope: App) => {
    // Both are JSON, and are read under the same limits as every other body.
    scope.addHook('onRequest', async ({ headers }) => {
      const type = headers['content-type']?.split(';')[0].trim().toLowerCase();
      if (type === TYPES.geojson || type === TYPES.patch) headers['content-type'] = TYPES.json;
    });
    // Each project describes these routes in an API document of its own.
    scope.addHook('onRoute', (route) => {
      route.schema = { ...route.schema, hide: true };
    });
    // Desktop clients send a password only once they are asked for it in this way.
    scope.addHook('onSend', async (_, reply) => {
      if (reply.statusCode === 401) reply.header('www-authenticate', 'Basic realm="Metes", charset="UTF-8"');
    });
    for (const register of [registerMetadataRoutes, registerItemRoutes, registerOptionsRoutes, registerWriteRoutes])
      register(scope, services);
  });
}
