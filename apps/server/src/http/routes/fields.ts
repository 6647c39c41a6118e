import { fieldPatchSchema, type LayerInfo, layerParamsSchema, layerSchema, newFieldSchema } from '@metes/api/layers';
import { fieldValuesSchema } from '@metes/api/query';
import { z } from 'zod';
import type { Tx } from '../../db/database.ts';
import { inBriefTransaction } from '../../db/transaction.ts';
import { addField, changeField, dropField, requireField } from '../../layers/fields.ts';
import { summarizeField } from '../../store/field-values.ts';
import { readingLayer } from '../../store/reading-layer.ts';
import { describeLayer, lockLayer, requireLayer, type StoredLayer } from '../../store/stored-layer.ts';
import type { App } from '../app/app.ts';
import type { LayerRequest } from '../app/guard.ts';
import type { Services } from '../app/services.ts';
import { LAYER } from './layers.ts';

const config = { role: 'admin' } as const;
const params = layerParamsSchema.extend({ field: z.string() });

export function registerFieldRoutes(app: App, services: Services): void {
  const changing = (
    { access, params: { layer } }: LayerRequest,
    change: (tx: Tx, layer: StoredLayer) => Promise<void>,
  ): Promise<LayerInfo> =>
    inBriefTransaction(services, async (tx) => {
      await change(tx, await lockLayer(tx, access, layer));
      return describeLayer(await requireLayer(tx, access, layer));
    });

  app.get(
    `${LAYER}/fields/:field/values`,
    {
      schema: {
        summary: "A field's most common values, and the spread of a number",
        params,
        response: { 200: fieldValuesSchema },
      },
    },
    ({ access, params: address }) =>
      readingLayer(services.db, access, address, (tx, layer) =>
        summarizeField(tx, layer, requireField(layer, address.field)),
      ),
  );

  app.post(
    `${LAYER}/fields`,
    {
      config,
      schema: {
        summary: 'Add a field',
        params: layerParamsSchema,
        body: newFieldSchema,
        response: { 201: layerSchema },
      },
    },
    async (request, reply) =>
      reply.code(201).send(await changing(request, (tx, layer) => addField(tx, layer, request.body))),
  );

  app.patch(
    `${LAYER}/fields/:field`,
    {
      config,
      schema: {
        summary: 'Rename a field or change its rules',
        params,
        body: fieldPatchSchema,
        response: { 200: layerSchema },
      },
    },
    (request) => changing(request, (tx, layer) => changeField(tx, layer, request.params.field, request.body)),
  );

  app.delete(
    `${LAYER}/fields/:field`,
    {
      config,
      schema: { summary: 'Drop a field with its values and their history', params, response: { 200: layerSchema } },
    },
    (request) => changing(request, (tx, layer) => dropField(tx, layer, request.params.field)),
  );
}
