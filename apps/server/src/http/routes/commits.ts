import { commitLimitsSchema, newCommitSchema } from '@metes/api/commits';
import { geometryQuerySchema } from '@metes/api/features';
import { projectParamsSchema } from '@metes/api/projects';
import { readEdits } from '../../commit/read-edits.ts';
import { assertEditCount } from '../../commit/request.ts';
import { ToolRunner } from '../../tools/tool-runner.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';
import { COMMIT_RESPONSES, sendCommit } from './send-commit.ts';

export const COMMITS = '/api/projects/:project/commits';

/** Of a body that no schema has seen yet. A tool counts once for each of its features. */
function countEdits(edits: unknown): number {
  if (!Array.isArray(edits)) return 0;
  return edits.reduce((count, edit) => count + ((Array.isArray(edit?.ids) && edit.ids.length) || 1), 0);
}

export function registerCommitRoutes(app: App, services: Services): void {
  const { limits } = services;
  const tools = new ToolRunner(services.db, services);
  app.addHook('onClose', () => tools.close());

  app.get(
    '/api/limits',
    { schema: { summary: 'Read the limits of a commit', response: { 200: commitLimitsSchema } } },
    () => ({ maxEdits: limits.maxEdits, maxCommitBytes: limits.maxCommitBytes, maxVertices: limits.maxVertices }),
  );
  app.post(
    COMMITS,
    {
      config: { role: 'contributor' },
      bodyLimit: limits.maxCommitBytes,
      preValidation: async ({ body }) => assertEditCount(countEdits(body?.edits), limits),
      schema: {
        summary: 'Save a batch of edits, all or none',
        description:
          'Repeating a request with the same Idempotency-Key header gives the first reply. A dry run answers 200.',
        params: projectParamsSchema,
        querystring: geometryQuerySchema,
        body: newCommitSchema,
        response: COMMIT_RESPONSES,
      },
    },
    async (request, reply) => {
      const edits = await readEdits(request.body.edits, services);
      const changes = edits.filter((edit) => edit.op !== 'tool');
      const write = changes.length < edits.length ? await tools.prepare(request.access, edits) : undefined;
      return sendCommit(services, request, reply, async () => ({ changes, snapToPrecision: true }), write);
    },
  );
}
