import { type CommitReply, commitReplySchema, type NewCommit } from '@metes/api/commits';
import type { GeometryFormat } from '@metes/api/features';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { commit } from '../../commit/commit.ts';
import type { CommitRequest } from '../../commit/request.ts';
import type { Tx } from '../../db/database.ts';
import { inBriefTransaction } from '../../db/transaction.ts';
import { once } from '../app/idempotency.ts';
import type { Services } from '../app/services.ts';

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
  write = async (tx: Tx, batch: CommitRequest): Promise<CommitReply> => (await commit(tx, batch, services)).reply,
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
