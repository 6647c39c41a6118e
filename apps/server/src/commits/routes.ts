import {
  type CommitReply,
  commitLimitsSchema,
  commitReplySchema,
  type NewCommit,
  newCommitSchema,
} from '@metes/api/commits';
import { type GeometryFormat, geometryQuerySchema } from '@metes/api/features';
import { projectParamsSchema } from '@metes/api/projects';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Tx } from '../db/database.ts';
import { inBriefTransaction } from '../db/transaction.ts';
import type { App } from '../http/app.ts';
import type { Services } from '../services.ts';
import { createToolRunner } from '../tools/tool-runner.ts';
import { assertEditCount, commit } from './commit.ts';
import { once } from './idempotency.ts';
import { readEdits } from './read-edits.ts';
import type { CommitRequest } from './request.ts';

export const COMMITS = '/api/projects/:project/commits';
export const COMMIT_RESPONSES = { 200: commitReplySchema, 201: commitReplySchema };

type SavingRequest = FastifyRequest & {
  params: { project: string };
  query: { geometry: GeometryFormat };
  body?: Omit<NewCommit, 'edits'> | null;
};

/** Answers a request that makes a commit, with its options, its Idempotency-Key, and 200 for a dry run. */
export async function sendCommit(
  services: Services,
  request: SavingRequest,
  reply: Pick<FastifyReply, 'statusCode'>,
  prepare: (tx: Tx) => Promise<Pick<CommitRequest, 'changes' | 'message' | 'snapToPrecision'>>,
  write = async (tx: Tx, batch: CommitRequest): Promise<CommitReply> =>
    (await commit(tx, batch, services.limits)).reply,
): Promise<CommitReply> {
  const {
    user,
    role,
    params: { project },
    query: { geometry },
  } = request;
  const { message, onConflict, dryRun } = request.body ?? {};
  const save = async (tx: Tx): Promise<CommitReply> => {
    const prepared = await prepare(tx);
    const batch = {
      ...prepared,
      project,
      user,
      role,
      geometry,
      onConflict,
      dryRun,
      message: message ?? prepared.message,
    };
    return write(tx, batch);
  };
  reply.statusCode = dryRun ? 200 : 201;
  return dryRun ? inBriefTransaction(services, save) : once(services, request, project, save);
}

export function registerCommitRoutes(app: App, services: Services): void {
  const { limits } = services;
  const tools = createToolRunner(app, services);

  app.get(
    '/api/limits',
    { schema: { summary: 'Read the limits of a commit', response: { 200: commitLimitsSchema } } },
    () => limits,
  );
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
        response: COMMIT_RESPONSES,
      },
    },
    async (request, reply) => {
      const edits = readEdits(request.body.edits, limits);
      const changes = edits.filter((edit) => edit.op !== 'tool');
      const write =
        changes.length < edits.length ? await tools(request.params.project, request.role, edits) : undefined;
      return sendCommit(services, request, reply, async () => ({ changes, snapToPrecision: true }), write);
    },
  );
}
