import { commitDetailSchema, commitListSchema, commitQuerySchema } from '@metes/api/commits';
import { featureParamsSchema } from '@metes/api/features';
import {
  changeListSchema,
  changeQuerySchema,
  commitParamsSchema,
  featureHistoryQuerySchema,
  featureHistorySchema,
} from '@metes/api/history';
import { projectParamsSchema } from '@metes/api/projects';
import { readCredentials } from '../../access/credentials.ts';
import { requireRole } from '../../access/roles.ts';
import { readConflicts } from '../../commit/conflicts.ts';
import { inSnapshot } from '../../db/transaction.ts';
import { readChanges, readFeatureHistory } from '../../history/diffs.ts';
import { writeKey } from '../../store/column-text.ts';
import { listCommits, requireCommit, summarize } from '../../store/log.ts';
import { noSuchFeature, readingLayer } from '../../store/reading-layer.ts';
import { requireLayer } from '../../store/stored-layer.ts';
import { readTouched } from '../../store/touched.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';
import { COMMITS } from './commits.ts';
import { FEATURES } from './features.ts';
import { commitWaiter } from './wait-for-commit.ts';

export function registerHistoryRoutes(app: App, { db, feed, auth, limits }: Services): void {
  const waitForCommit = commitWaiter(app, feed);
  app.get(
    COMMITS,
    {
      schema: {
        summary: 'List commits',
        params: projectParamsSchema,
        querystring: commitQuerySchema,
        response: { 200: commitListSchema },
      },
    },
    async (request, reply) => {
      const { project } = request.params;
      const { layer, details, limit, wait, ...query } = request.query;
      if (wait > 0) {
        await waitForCommit(project, query.after, wait, reply);
        // The caller may have lost their rights meanwhile.
        await requireRole(db, await auth.authenticate(readCredentials(request), request.ip), project, 'viewer');
      }
      const layerKey = layer === undefined ? undefined : (await requireLayer(db, { project, layer })).key;
      const found = await listCommits(db, project, { ...query, layerKey, limit: limit + 1 });
      const page = found.slice(0, limit);
      const touched = details ? await readTouched(db, project, page) : [];
      const commits = page.map((commit, at) => ({ ...summarize(commit), layers: touched[at] }));
      return { commits, next: found.length > limit ? page[limit - 1].commit : undefined };
    },
  );

  app.get(
    `${COMMITS}/:commit`,
    { schema: { summary: 'Read a commit', params: commitParamsSchema, response: { 200: commitDetailSchema } } },
    async ({ params }) => {
      const commit = await requireCommit(db, params.project, params.commit);
      const [layers] = await readTouched(db, params.project, [commit]);
      return { ...summarize(commit), layers, conflicts: await readConflicts(db, commit.rowId) };
    },
  );

  app.get(
    `${COMMITS}/:commit/changes`,
    {
      schema: {
        summary: "Read a commit's features before and after",
        params: commitParamsSchema,
        querystring: changeQuerySchema,
        response: { 200: changeListSchema },
      },
    },
    ({ params: { project, commit }, query }) =>
      inSnapshot(db, async (tx) =>
        readChanges(tx, project, await requireCommit(tx, project, commit), { ...query, maxBytes: limits.maxPageBytes }),
      ),
  );

  app.get(
    `${FEATURES}/:id/history`,
    {
      schema: {
        summary: "Read a feature's history",
        params: featureParamsSchema,
        querystring: featureHistoryQuerySchema,
        response: { 200: featureHistorySchema },
      },
    },
    ({ params, query }) =>
      readingLayer(db, params, async (tx, layer) => {
        const key = writeKey(layer, params.id);
        const history = key === undefined ? undefined : await readFeatureHistory(tx, layer, key, query);
        if (!history) throw noSuchFeature(layer, params.id);
        return history;
      }),
  );
}
