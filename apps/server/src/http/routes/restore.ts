import { refuse } from '@metes/refusals';
import { dismissNotices, listNotices, restoringChanges } from '../../history/notices.ts';
import { restoreChange, revertChanges } from '../../history/revert.ts';
import { requireCommit } from '../../store/log.ts';
import { requireLayer } from '../../store/stored-layer.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';
import { sendCommit } from './send-commit.ts';

const NOTHING_TO_RESTORE = refuse('nothing_to_revert.as_it_was', { verb: 'restore' });
const config = { role: 'editor' } as const;

export function registerRestoreRoutes(app: App, services: Services): void {
  const { db, limits } = services;
  app.route({
    ...declared('POST /api/projects/:project/commits/:commit/revert'),
    config,
    handler: (request, reply) =>
      sendCommit(services, request, reply, async (tx) => {
        const { project, commit } = request.params;
        const reverted = await requireCommit(tx, project, commit);
        const message = `Revert commit ${commit}${reverted.message && `: ${reverted.message.split('\n')[0]}`}`;
        return {
          message,
          reverts: reverted.rowId,
          changes: await revertChanges(tx, request.access, reverted, limits),
          unlessEmpty: refuse('nothing_to_revert.as_it_was', { verb: 'revert' }),
        };
      }),
  });

  app.route({
    ...declared('POST /api/projects/:project/layers/:layer/features/:id/restore'),
    config,
    handler: (request, reply) =>
      sendCommit(services, request, reply, async (tx) => {
        const { id } = request.params;
        const version = request.body?.version;
        if (version !== undefined && version > 0) await requireCommit(tx, request.params.project, version);
        const layer = await requireLayer(tx, request.access, request.params.layer);
        const message = `Restore feature ${id} of ${layer.name}${version === undefined ? '' : ` as of commit ${version}`}`;
        return { message, changes: [await restoreChange(tx, layer, id, version)], unlessEmpty: NOTHING_TO_RESTORE };
      }),
  });

  app.route({
    ...declared('GET /api/projects/:project/notices'),
    handler: ({ user, params }) => listNotices(db, user, params.project),
  });

  app.route({
    ...declared('POST /api/projects/:project/notices/dismiss'),
    handler: async ({ user, params, body }, reply) => {
      await dismissNotices(db, user, params.project, body);
      return reply.code(204).send();
    },
  });

  app.route({
    ...declared('POST /api/projects/:project/notices/restore'),
    config,
    handler: (request, reply) =>
      sendCommit(services, request, reply, async (tx) => {
        const { user, params, body } = request;
        const changes = await restoringChanges(tx, user, params.project, body);
        if (!body.dryRun) await dismissNotices(tx, user, params.project, body);
        return { message: 'Restore overwritten values', changes, unlessEmpty: NOTHING_TO_RESTORE };
      }),
  });
}
