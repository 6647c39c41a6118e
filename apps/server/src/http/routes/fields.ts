import type { LayerInfo } from '@metes/api/layers';
import type { Tx } from '../../db/database.ts';
import { inBriefTransaction } from '../../db/transaction.ts';
import { fieldPatchOf } from '../../layers/based-changes.ts';
import { addField, changeField, dropField, requireField } from '../../layers/fields.ts';
import { summarizeField } from '../../store/field-values.ts';
import { readingLayer } from '../../store/reading-layer.ts';
import { describeLayer, lockLayer, requireLayer, type StoredLayer } from '../../store/stored-layer.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { LayerRequest } from '../app/guard.ts';
import type { Services } from '../app/services.ts';

const config = { role: 'admin' } as const;

export function registerFieldRoutes(app: App, services: Services): void {
  const changing = (
    { access, params: { layer } }: LayerRequest,
    change: (tx: Tx, layer: StoredLayer) => Promise<void>,
  ): Promise<LayerInfo> =>
    inBriefTransaction(services, async (tx) => {
      await change(tx, await lockLayer(tx, access, layer));
      return describeLayer(await requireLayer(tx, access, layer));
    });

  app.route({
    ...declared('GET /api/projects/:project/layers/:layer/fields/:field/values'),
    handler: ({ access, params: address }) =>
      readingLayer(services.db, access, address, (tx, layer) =>
        summarizeField(tx, layer, requireField(layer, address.field), services.limits.maxPageBytes),
      ),
  });

  app.route({
    ...declared('POST /api/projects/:project/layers/:layer/fields'),
    config,
    handler: async (request, reply) =>
      reply.code(201).send(await changing(request, (tx, layer) => addField(tx, layer, request.body))),
  });

  app.route({
    ...declared('PATCH /api/projects/:project/layers/:layer/fields/:field'),
    config,
    handler: (request) =>
      changing(request, (tx, layer) =>
        changeField(tx, layer, ...fieldPatchOf(layer, request.params.field, request.body)),
      ),
  });

  app.route({
    ...declared('DELETE /api/projects/:project/layers/:layer/fields/:field'),
    config,
    handler: (request) => changing(request, (tx, layer) => dropField(tx, layer, request.params.field)),
  });
}
