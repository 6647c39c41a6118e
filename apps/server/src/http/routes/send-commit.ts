import type { CommitReply, NewCommit } from '@metes/api/commits';
import type { GeometryFormat } from '@metes/api/features';
import type { Revert } from '@metes/api/history';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { commit } from '../../commit/commit.ts';
import type { CommitRequest } from '../../commit/request.ts';
import type { Tx } from '../../db/database.ts';
import { inBriefTransaction } from '../../db/transaction.ts';
import type { CommitWithTools } from '../../tools/tool-runner.ts';
import { once } from '../app/idempotency.ts';
import type { Services } from '../app/services.ts';

type SavingRequest = FastifyRequest & {
  query: { geometry: GeometryFormat };
  body?: (Omit<NonNullable<Revert>, 'onConflict'> & Pick<NewCommit, 'onConflict'>) | null;
};

/** Answers a request that makes a commit, with its options, its Idempotency-Key, and 200 for a dry run. */
export async function sendCommit(
  services: Services,
  request: SavingRequest,
  reply: Pick<FastifyReply, 'statusCode'>,
  prepare: (tx: Tx) => Promise<Pick<CommitRequest, 'changes' | 'message' | 'snapToPrecision' | 'unlessEmpty'>>,
  write: CommitWithTools = async (tx, access, batch) => (await commit(tx, access, batch, services)).reply,
): Promise<CommitReply> {
  const { geometry } = request.query;
  const { message, onConflict, seenCommit, exceptions, dryRun } = request.body ?? {};
  const save = async (tx: Tx): Promise<CommitReply> => {
    const prepared = await prepare(tx);
    return write(tx, request.access, {
      ...prepared,
      geometry,
      onConflict: onConflict === 'rebase' ? 'overwrite' : onConflict,
      exceptions,
      seenCommit,
      dryRun,
      message: message ?? prepared.message,
    });
  };
  reply.statusCode = dryRun ? 200 : 201;
  return dryRun ? inBriefTransaction(services, save) : once(services, request, request.access.project, save);
}
