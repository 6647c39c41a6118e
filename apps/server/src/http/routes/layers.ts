import type { LayerDetail } from '@metes/api/layers';
import type { Access } from '@metes/model';
import { refuse } from '@metes/refusals';
import { assertRole } from '../../access/roles.ts';
import { attachTable } from '../../attach/attach-table.ts';
import { problem } from '../../base/problem.ts';
import { inBriefTransaction } from '../../db/transaction.ts';
import { layerPatchOf, missingFields } from '../../layers/based-changes.ts';
import { createLayer } from '../../layers/create-layer.ts';
import { assertNoRuleNames, assertRulesFit } from '../../layers/layer-rules.ts';
import { deleteLayers, updateLayer } from '../../layers/layers.ts';
import { judgeOutsideCommits } from '../../rules/judge-outside.ts';
import { scrubSessions } from '../../sessions/scrub.ts';
import { readSessions } from '../../sessions/store.ts';
import { measureLayer } from '../../store/measure-layer.ts';
import { readingLayer } from '../../store/reading-layer.ts';
import { describeLayer, loadLayers, lockLayer } from '../../store/stored-layer.ts';
import { watchTable } from '../../store/triggers.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';

export function registerLayerRoutes(app: App, services: Services): void {
  const { db } = services;
  const read = (access: Access, layer: string): Promise<LayerDetail> =>
    readingLayer(db, access, { layer }, measureLayer);

  app.route({
    ...declared('GET /api/projects/:project/layers'),
    handler: async (request) => ({ layers: (await loadLayers(db, request.access)).map(describeLayer) }),
  });

  app.route({
    ...declared('POST /api/projects/:project/layers'),
    config: { role: 'admin' },
    handler: async ({ access, body, user }, reply) => {
      if ('table' in body && !user.admin) throw problem('forbidden.attaching');
      await inBriefTransaction(services, async (tx) => {
        if ('table' in body) await attachTable(tx, access, body);
        else await watchTable(tx, await createLayer(tx, access.project, body));
        if (body.rules) await assertRulesFit(tx, access, await lockLayer(tx, access, body.id), body.rules);
      });
      return reply.code(201).send(await read(access, body.id));
    },
  });

  app.route({
    ...declared('GET /api/projects/:project/layers/:layer'),
    handler: (request) => read(request.access, request.params.layer),
  });

  app.route({
    ...declared('PATCH /api/projects/:project/layers/:layer'),
    config: { role: 'editor' },
    handler: async ({ access, params: { layer }, body }) => {
      const { style, base: _base, choices: _choices, ...settings } = body;
      if (Object.keys(settings).length > 0) assertRole(access, 'admin');
      // What other programs wrote before a rule was made does not break it.
      if (body.rules) await judgeOutsideCommits(db, access.project);
      const missing = await inBriefTransaction(services, async (tx) => {
        const stored = await lockLayer(tx, access, layer);
        const patch = layerPatchOf(stored, body);
        await assertRulesFit(tx, access, stored, patch.rules);
        await updateLayer(tx, stored, patch);
        return body.base ? [] : missingFields(style, stored);
      });
      const detail = await read(access, layer);
      const warnings = missing.map((field) => ({
        code: 'invalid_field',
        detail: refuse('invalid_field.style', { field, layer: detail.name }).reason,
      }));
      return { ...detail, ...(warnings.length > 0 && { warnings }) };
    },
  });

  app.route({
    ...declared('DELETE /api/projects/:project/layers/:layer'),
    config: { role: 'admin' },
    handler: async ({ access, params: { layer } }, reply) => {
      await inBriefTransaction(services, async (tx) => {
        // Before the layer, as a save locks them in that order.
        await readSessions(tx, access.project, undefined, true);
        const stored = await lockLayer(tx, access, layer);
        await assertNoRuleNames(tx, access, stored);
        await deleteLayers(tx, access.project, [stored]);
        await scrubSessions(tx, access.project);
      });
      return reply.code(204).send();
    },
  });
}
