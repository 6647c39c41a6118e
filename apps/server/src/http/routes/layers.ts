import { noContentSchema } from '@metes/api/common';
import {
  addedLayerSchema,
  layerDetailSchema,
  layerListSchema,
  layerPatchSchema,
  layerParamsSchema as params,
} from '@metes/api/layers';
import { projectParamsSchema } from '@metes/api/projects';
import { assertRole } from '../../access/roles.ts';
import { attachTable } from '../../attach/attach-table.ts';
import { Problem } from '../../base/problem.ts';
import { inBriefTransaction, inSnapshot } from '../../db/transaction.ts';
import { createLayer } from '../../layers/create-layer.ts';
import { deleteLayers, measureLayer, updateLayer } from '../../layers/layers.ts';
import { discardLayerEdits } from '../../sessions/discard.ts';
import { describeLayer, type LayerAddress, loadLayers, lockLayer, requireLayer } from '../../store/stored-layer.ts';
import { watchTable } from '../../store/triggers.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

const LAYERS = '/api/projects/:project/layers';
export const LAYER = `${LAYERS}/:layer`;

export function registerLayerRoutes(app: App, services: Services): void {
  const { db, rooms } = services;
  const read = (address: LayerAddress): ReturnType<typeof measureLayer> =>
    inSnapshot(db, async (tx) => measureLayer(tx, await requireLayer(tx, address)));

  app.get(
    LAYERS,
    {
      schema: {
        summary: 'List layers, topmost first',
        params: projectParamsSchema,
        response: { 200: layerListSchema },
      },
    },
    async (request) => ({ layers: (await loadLayers(db, request.params.project)).map(describeLayer) }),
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
    async ({ params: { project }, body, user }, reply) => {
      if ('table' in body && !user.admin) throw new Problem(403, 'forbidden', 'Attaching a table takes a site admin.');
      await inBriefTransaction(services, async (tx) =>
        'table' in body ? attachTable(tx, project, body) : watchTable(tx, await createLayer(tx, project, body)),
      );
      rooms.forgetRights(project);
      return reply.code(201).send(await read({ project, layer: body.id }));
    },
  );

  app.get(LAYER, { schema: { summary: 'Read a layer', params, response: { 200: layerDetailSchema } } }, (request) =>
    read(request.params),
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
    async ({ params: address, body, role }) => {
      if (Object.keys(body).some((key) => key !== 'style')) assertRole(role, 'admin');
      await inBriefTransaction(services, async (tx) => updateLayer(tx, await lockLayer(tx, address), body));
      rooms.forgetRights(address.project);
      return read(address);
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
    async ({ params: address, user }, reply) => {
      await inBriefTransaction(services, async (tx) => {
        await discardLayerEdits(tx, address.project, address.layer, user.username);
        await deleteLayers(tx, address.project, [await lockLayer(tx, address)]);
      });
      return reply.code(204).send();
    },
  );
}
