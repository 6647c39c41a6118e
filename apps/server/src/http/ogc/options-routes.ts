import { layerParamsSchema } from '@metes/api/layers';
import { type Capability, capabilityRefusal } from '@metes/model';
import { requireLayer } from '../../store/stored-layer.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';
import { ITEM, ITEMS, setHeader } from './documents.ts';

/** Which capabilities let a method through; one is enough. */
const METHODS: Record<string, Record<string, readonly Capability[]>> = {
  [ITEMS]: { POST: ['insert'] },
  [ITEM]: {
    PUT: ['updateGeometry', 'updateAttributes'],
    PATCH: ['updateGeometry', 'updateAttributes'],
    DELETE: ['delete'],
  },
};

/** QGIS learns from `Allow` whether it may edit a layer. */
export function registerOptionsRoutes(app: App, { db }: Services): void {
  for (const [path, methods] of Object.entries(METHODS)) {
    // The feature need not exist: QGIS asks about a made-up one when a layer is empty.
    app.options(path, { schema: { params: layerParamsSchema } }, async ({ params, access }, reply) => {
      const layer = await requireLayer(db, access, params.layer);
      const allowed = Object.keys(methods).filter((method) =>
        methods[method].some((capability) => !capabilityRefusal(access, layer, capability)),
      );
      setHeader(reply, 'Allow', ['GET', 'HEAD', 'OPTIONS', ...allowed].join(', '));
      return reply.send();
    });
  }
}
