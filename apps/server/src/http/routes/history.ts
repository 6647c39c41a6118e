import { readConflicts } from '../../commit/conflicts.ts';
import { inSnapshot } from '../../db/transaction.ts';
import { readChanges, readFeatureHistory } from '../../history/diffs.ts';
import { readLineage } from '../../history/lineage.ts';
import { judgeOutsideCommits } from '../../rules/judge-outside.ts';
import { readKeptBreaches } from '../../rules/kept-breaches.ts';
import { writeKey } from '../../store/column-text.ts';
import { readDeleted } from '../../store/deltas.ts';
import { listCommits, requireCommit, summarize } from '../../store/log.ts';
import { keysOf, readRowsByKey } from '../../store/read-features.ts';
import { noSuchFeature, readingLayer } from '../../store/reading-layer.ts';
import { requireLayer } from '../../store/stored-layer.ts';
import { readTouched } from '../../store/touched.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import { confirmRights } from '../app/guard.ts';
import type { Services } from '../app/services.ts';
import { commitWaiter } from './wait-for-commit.ts';

export function registerHistoryRoutes(app: App, { db, feed, limits }: Services): void {
  const waitForCommit = commitWaiter(app, feed);
  app.route({
    ...declared('GET /api/projects/:project/commits'),
    handler: async (request, reply) => {
      const { project } = request.params;
      const { access } = request;
      const { layer, details, limit, wait, ...query } = request.query;
      if (wait > 0) {
        await waitForCommit(project, query.after, wait, reply);
        await confirmRights(db);
      }
      const layerKey = layer === undefined ? undefined : (await requireLayer(db, access, layer)).key;
      const found = await listCommits(db, project, { ...query, layerKey, limit: limit + 1 });
      const page = found.slice(0, limit);
      const touched = details ? await readTouched(db, access, page) : [];
      const commits = page.map((commit, at) => ({ ...summarize(commit), layers: touched[at] }));
      return { commits, next: found.length > limit ? page[limit - 1].commit : undefined };
    },
  });

  app.route({
    ...declared('GET /api/projects/:project/commits/:commit'),
    handler: async ({ access, params }) => {
      const commit = await requireCommit(db, params.project, params.commit);
      const [layers] = await readTouched(db, access, [commit]);
      await judgeOutsideCommits(db, params.project);
      const breaches = await readKeptBreaches(db, commit.rowId);
      const conflicts = await readConflicts(db, commit.rowId);
      return { ...summarize(commit), layers, conflicts, ...(breaches.length > 0 && { breaches }) };
    },
  });

  app.route({
    ...declared('GET /api/projects/:project/commits/:commit/changes'),
    handler: ({ access, params: { project, commit }, query }) =>
      inSnapshot(db, async (tx) =>
        readChanges(tx, access, await requireCommit(tx, project, commit), { ...query, maxBytes: limits.maxPageBytes }),
      ),
  });

  app.route({
    ...declared('GET /api/projects/:project/layers/:layer/features/:id/lineage'),
    handler: ({ access, params }) =>
      readingLayer(db, access, params, async (tx, layer) => {
        const keys = keysOf(layer, [params.id]);
        const exists =
          (await readRowsByKey(tx, layer, keys)).length > 0 || (await readDeleted(tx, layer, keys)).size > 0;
        if (!exists) throw noSuchFeature(layer, params.id);
        return readLineage(tx, layer, keys[0]);
      }),
  });

  app.route({
    ...declared('GET /api/projects/:project/layers/:layer/features/:id/history'),
    handler: ({ access, params, query }) =>
      readingLayer(db, access, params, async (tx, layer) => {
        const key = writeKey(layer, params.id);
        const history =
          key === undefined
            ? undefined
            : await readFeatureHistory(tx, layer, key, { ...query, maxBytes: limits.maxPageBytes });
        if (!history) throw noSuchFeature(layer, params.id);
        return history;
      }),
  });
}
