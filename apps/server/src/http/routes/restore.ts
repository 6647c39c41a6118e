import { noContentSchema } from '@metes/api/common';
import { featureParamsSchema, geometryQuerySchema as querystring } from '@metes/api/features';
import {
  commitParamsSchema,
  dismissNoticesSchema,
  noticeListSchema,
  restoreNoticesSchema,
  restoreSchema,
  revertSchema,
} from '@metes/api/history';
import { projectParamsSchema } from '@metes/api/projects';
import { dismissNotices, listNotices, restoringChanges } from '../../history/notices.ts';
import { restoreChange, revertChanges } from '../../history/revert.ts';
import { requireCommit } from '../../store/log.ts';
import { requireLayer } from '../../store/stored-layer.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';
import { COMMITS } from './commits.ts';
import { FEATURES } from './features.ts';
import { COMMIT_RESPONSES as response, sendCommit } from './send-commit.ts';

const NOTICES = '/api/projects/:project/notices';
const config = { role: 'editor' } as const;

export function registerRestoreRoutes(app: App, services: Services): void {
  const { db, limits } = services;
  app.post(
    `${COMMITS}/:commit/revert`,
    {
      config,
      schema: {
        summary: 'Take a commit back, by a new one',
        params: commitParamsSchema,
        querystring,
        body: revertSchema,
        response,
      },
    },
    (request, reply) =>
      sendCommit(services, request, reply, async (tx) => {
        const { project, commit } = request.params;
        const reverted = await requireCommit(tx, project, commit);
        const message = `Revert commit ${commit}${reverted.message && `: ${reverted.message.split('\n')[0]}`}`;
        return { message, changes: await revertChanges(tx, request.access, reverted, limits) };
      }),
  );

  app.post(
    `${FEATURES}/:id/restore`,
    {
      config,
      schema: {
        summary: 'Bring back a deleted feature or an earlier version',
        params: featureParamsSchema,
        querystring,
        body: restoreSchema,
        response,
      },
    },
    (request, reply) =>
      sendCommit(services, request, reply, async (tx) => {
        const { id } = request.params;
        const version = request.body?.version;
        if (version !== undefined && version > 0) await requireCommit(tx, request.params.project, version);
        const layer = await requireLayer(tx, request.access, request.params.layer);
        const message = `Restore feature ${id} of ${layer.name}${version === undefined ? '' : ` as of commit ${version}`}`;
        return { message, changes: [await restoreChange(tx, layer, id, version)] };
      }),
  );

  app.get(
    NOTICES,
    {
      schema: {
        summary: 'List your changes that others have overwritten',
        params: projectParamsSchema,
        response: { 200: noticeListSchema },
      },
    },
    ({ user, params }) => listNotices(db, user, params.project),
  );

  app.post(
    `${NOTICES}/dismiss`,
    {
      schema: {
        summary: 'Dismiss notices',
        params: projectParamsSchema,
        body: dismissNoticesSchema,
        response: { 204: noContentSchema },
      },
    },
    async ({ user, params, body }, reply) => {
      await dismissNotices(db, user, params.project, body.ids);
      return reply.code(204).send();
    },
  );

  app.post(
    `${NOTICES}/restore`,
    {
      config,
      schema: {
        summary: 'Put your overwritten values back',
        params: projectParamsSchema,
        querystring,
        body: restoreNoticesSchema,
        response,
      },
    },
    (request, reply) =>
      sendCommit(services, request, reply, async (tx) => {
        const { user, params, body } = request;
        const changes = await restoringChanges(tx, user, params.project, body.ids);
        if (!body.dryRun) await dismissNotices(tx, user, params.project, body.ids);
        return { message: 'Restore overwritten values', changes };
      }),
  );
}
