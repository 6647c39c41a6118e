import { noContentSchema } from '@metes/api/common';
import {
  addedLayerSchema,
  type LayerDetail,
  layerDetailSchema,
  layerListSchema,
  layerPatchSchema,
  layerParamsSchema as params,
} from '@metes/api/layers';
import { projectParamsSchema } from '@metes/api/projects';
import type { Access } from '@metes/model';
import { assertRole } from '../../access/roles.ts';
import { attachTable } from '../../attach/attach-table.ts';
import { problem } from '../../base/problem.ts';
import { inBriefTransaction } from '../../db/transaction.ts';
import { createLayer } from '../../layers/create-layer.ts';
import { deleteLayers, updateLayer } from '../../layers/layers.ts';
import { discardLayerEdits } from '../../sessions/discard.ts';
import { measureLayer } from '../../store/measure-layer.ts';
import { readingLayer } from '../../store/reading-layer.ts';
import { describeLayer, loadLayers, lockLayer } from '../../store/stored-layer.ts';
import { watchTable } from '../../store/triggers.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

const LAYERS = '/api/projects/:project/layers';
export const LAYER = `${LAYERS}/:layer`;

export function registerLayerRoutes(app: App, services: Services): void {
  const { db } = services;
  const read = (access: Access, layer: string): Promise<LayerDetail> =>
    readingLayer(db, access, { layer }, measureLayer);

  app.get(
    LAYERS,
    {
      schema: {
        summary: 'List layers, topmost first',
        params: projectParamsSchema,
        response: { 200: layerListSchema },
      },
    },
    async (request) => ({ layers: (await loadLayers(db, request.access)).map(describeLayer) }),
  );

  app.post(
    LAYERS,
    {
      config: { role: 'admin' },
      schema: {
        summary: 'Create a layer, or attach an existing table as one',
        params: projectParamsSchema,
        body: addedLayerSchema,
        response: { 201: layerDetailSchema },
      },
    },
    async ({ access, body, user }, reply) => {
      if ('table' in body && !user.admin) throw problem('forbidden.attaching');
      await inBriefTransaction(services, async (tx) =>
        'table' in body ? attachTable(tx, access, body) : watchTable(tx, await createLayer(tx, access.project, body)),
      );
      return reply.code(201).send(await read(access, body.id));
    },
  );

  app.get(LAYER, { schema: { summary: 'Read a layer', params, response: { 200: layerDetailSchema } } }, (request) =>
    read(request.access, request.params.layer),
  );

  app.patch(
    LAYER,
    {
      config: { role: 'editor' },
      schema: {
        summary: "Change a layer's settings",
        description: 'An editor may change the style; everything else takes an admin.',
        params,
        body: layerPatchSchema,
        response: { 200: layerDetailSchema },
      },
    },
    async ({ access, params: { layer }, body }) => {
      if (Object.keys(body).some((key) => key !== 'style')) assertRole(access, 'admin');
      await inBriefTransaction(services, async (tx) => updateLayer(tx, await lockLayer(tx, access, layer), body));
      return read(access, layer);
    },
  );

  app.delete(
    LAYER,
    {
      config: { role: 'admin' },
      schema: {
        summary: 'Delete a layer with its history, and its table unless that is attached',
        params,
        response: { 204: noContentSchema },
      },
    },
    async ({ access, params: { layer } }, reply) => {
      await inBriefTransaction(services, async (tx) => {
        await discardLayerEdits(tx, access, layer);
        await deleteLayers(tx, access.project, [await lockLayer(tx, access, layer)]);
      });
      return reply.code(204).send();
    },
  );
}
