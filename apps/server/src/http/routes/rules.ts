import { inSnapshot } from '../../db/transaction.ts';
import { checkLayer } from '../../rules/check-layer.ts';
import { judgeOutsideCommits } from '../../rules/judge-outside.ts';
import { listBreaches, unlistBreaches } from '../../rules/kept-breaches.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import { untilHangUp } from '../app/hang-up.ts';
import type { Services } from '../app/services.ts';

export function registerRuleRoutes(app: App, { db }: Services): void {
  app.route({
    ...declared('POST /api/projects/:project/layers/:layer/check'),
    handler: ({ access, params: { layer }, query, body }, reply) => {
      const request = { ...query, ...body, layer, signal: untilHangUp(reply) };
      return inSnapshot(db, (tx) => checkLayer(tx, access, request));
    },
  });

  app.route({
    ...declared('GET /api/projects/:project/breaches'),
    handler: async ({ access, query }) => {
      await judgeOutsideCommits(db, access.project);
      const { findings, mended } = await inSnapshot(db, (tx) => listBreaches(tx, access, query.geometry));
      await unlistBreaches(db, mended);
      return { findings };
    },
  });
}
