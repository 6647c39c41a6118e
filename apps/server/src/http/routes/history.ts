import { commitDetailSchema, commitListSchema, commitQuerySchema } from '@metes/api/commits';
import { featureParamsSchema } from '@metes/api/features';
import {
  changeListSchema,
  changeQuerySchema,
  commitParamsSchema,
  featureHistoryQuerySchema,
  featureHistorySchema,
  lineageSchema,
} from '@metes/api/history';
import { projectParamsSchema } from '@metes/api/projects';
import { readCredentials } from '../../access/credentials.ts';
import { requireAccess } from '../../access/roles.ts';
import { readConflicts } from '../../commit/conflicts.ts';
import { inSnapshot } from '../../db/transaction.ts';
import { readChanges, readFeatureHistory } from '../../history/diffs.ts';
import { readLineage } from '../../history/lineage.ts';
import { writeKey } from '../../store/column-text.ts';
import { readDeleted } from '../../store/deltas.ts';
import { listCommits, requireCommit, summarize } from '../../store/log.ts';
import { keysOf, readRowsByKey } from '../../store/read-features.ts';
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
      let { access } = request;
      const { layer, details, limit, wait, ...query } = request.query;
      if (wait > 0) {
        await waitForCommit(project, query.after, wait, reply);
        // The caller may have lost their rights meanwhile.
        access = await requireAccess(
          db,
          await auth.authenticate(readCredentials(request), request.ip),
          project,
          'viewer',
        );
      }
      const layerKey = layer === undefined ? undefined : (await requireLayer(db, access, layer)).key;
      const found = await listCommits(db, project, { ...query, layerKey, limit: limit + 1 });
      const page = found.slice(0, limit);
      const touched = details ? await readTouched(db, access, page) : [];
      const commits = page.map((commit, at) => ({ ...summarize(commit), layers: touched[at] }));
      return { commits, next: found.length > limit ? page[limit - 1].commit : undefined };
    },
  );

  app.get(
    `${COMMITS}/:commit`,
    { schema: { summary: 'Read a commit', params: commitParamsSchema, response: { 200: commitDetailSchema } } },
    async ({ access, params }) => {
      const commit = await requireCommit(db, params.project, params.commit);
      const [layers] = await readTouched(db, access, [commit]);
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
    ({ access, params: { project, commit }, query }) =>
      inSnapshot(db, async (tx) =>
        readChanges(tx, access, await requireCommit(tx, project, commit), { ...query, maxBytes: limits.maxPageBytes }),
      ),
  );

  app.get(
    `${FEATURES}/:id/lineage`,
    {
      schema: {
        summary: 'Read what a feature was split from or merged of, and what became of it',
        params: featureParamsSchema,
        response: { 200: lineageSchema },
      },
    },
    ({ access, params }) =>
      readingLayer(db, access, params, async (tx, layer) => {
        const keys = keysOf(layer, [params.id]);
        const exists =
          (await readRowsByKey(tx, layer, keys)).length > 0 || (await readDeleted(tx, layer, keys)).size > 0;
        if (!exists) throw noSuchFeature(layer, params.id);
        return readLineage(tx, layer, keys[0]);
      }),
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
    ({ access, params, query }) =>
      readingLayer(db, access, params, async (tx, layer) => {
        const key = writeKey(layer, params.id);
        const history = key === undefined ? undefined : await readFeatureHistory(tx, layer, key, query);
        if (!history) throw noSuchFeature(layer, params.id);
        return history;
      }),
  );
}
