import type { FastifyReply } from 'fastify';
import { Problem } from '../../base/problem.ts';

/** Closing the connection is how a caller cancels long work. */
export function untilHangUp({ raw }: Pick<FastifyReply, 'raw'>): AbortSignal {
  const controller = new AbortController();
  const cancel = (): void => controller.abort(new Problem(400, 'cancelled', 'The caller closed the connection.'));
  if (raw.destroyed) cancel();
  raw.once('close', cancel);
  return controller.signal;
}
