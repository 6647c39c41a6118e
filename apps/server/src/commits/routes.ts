import { type CommitReply, commitReplySchema, newCommitSchema } from '@metes/api/commits';
import { geometryQuerySchema } from '@metes/api/features';
import { projectParamsSchema } from '@metes/api/projects';
import type { Tx } from '../db/database.ts';
import { inBriefTransaction } from '../db/transaction.ts';
import type { App } from '../http/app.ts';
import type { Services } from '../services.ts';
import { assertEditCount, commit } from './commit.ts';
import { once } from './idempotency.ts';
import { readEdits } from './read-edits.ts';

export const COMMITS = '/api/projects/:project/commits';

export function registerCommitRoutes(app: App, services: Services): void {
  const { limits } = services;
  app.post(
    COMMITS,
    {
      config: { role: 'contributor' },
      bodyLimit: limits.maxCommitBytes,
      preValidation: async ({ body }) => assertEditCount(Array.isArray(body?.edits) ? body.edits.length : 0, limits),
      schema: {
        summary: 'Save a batch of edits, all or none',
        description:
          'Repeating a request with the same Idempotency-Key header gives the first reply. A dry run answers 200.',
        params: projectParamsSchema,
        querystring: geometryQuerySchema,
        body: newCommitSchema,
        response: { 200: commitReplySchema, 201: commitReplySchema },
      },
    },
    async (request, reply) => {
      const {
        user,
        role,
        params,
        query,
        body: { edits, ...options },
      } = request;
      const batch = {
        ...params,
        ...query,
        ...options,
        user,
        role,
        changes: readEdits(edits, limits),
        snapToPrecision: true,
      };
      const save = async (tx: Tx): Promise<CommitReply> => (await commit(tx, batch, limits)).reply;
      if (options.dryRun) return inBriefTransaction(services, save);
      return reply.code(201).send(await once(services, request, params.project, save));
    },
  );
}
