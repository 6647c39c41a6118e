import type { CommitReply } from '@metes/api/commits';
import { readEdits } from '../../commit/read-edits.ts';
import { assertEditCount } from '../../commit/request.ts';
import { ToolRunner } from '../../tools/tool-runner.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import { cancelKey } from '../app/idempotency.ts';
import type { Services } from '../app/services.ts';
import { sendCommit } from './send-commit.ts';

/** Of a body that no schema has seen yet. A tool counts once for each of its features. */
function countEdits(edits: unknown): number {
  if (!Array.isArray(edits)) return 0;
  return edits.reduce((count, edit) => count + ((Array.isArray(edit?.ids) && edit.ids.length) || 1), 0);
}

export function registerCommitRoutes(app: App, services: Services): void {
  const { limits } = services;
  const tools = new ToolRunner(services.db, services);
  app.addHook('onClose', () => tools.close());

  app.route({
    ...declared('POST /api/projects/:project/cancellations'),
    handler: async ({ user, access, body }) => ({
      reply: await cancelKey<CommitReply>(services.db, user, access.project, body.key),
    }),
  });

  app.route({
    ...declared('GET /api/limits'),
    handler: () => ({
      maxEdits: limits.maxEdits,
      maxCommitBytes: limits.maxCommitBytes,
      maxVertices: limits.maxVertices,
    }),
  });
  app.route({
    ...declared('POST /api/projects/:project/commits'),
    config: { role: 'contributor' },
    bodyLimit: limits.maxCommitBytes,
    preValidation: async ({ body }) => assertEditCount(countEdits(body?.edits), limits),
    handler: async (request, reply) => {
      const edits = await readEdits(request.body.edits, services);
      const changes = edits.filter((edit) => edit.op !== 'tool');
      const rebases = request.body.onConflict === 'rebase';
      const write = changes.length < edits.length ? await tools.prepare(request.access, edits, rebases) : undefined;
      return sendCommit(services, request, reply, async () => ({ changes, snapToPrecision: true }), write);
    },
  });
}
