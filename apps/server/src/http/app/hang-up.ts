import type { FastifyReply } from 'fastify';
import { problem } from '../../base/problem.ts';

/** Closing the connection is how a caller cancels long work. */
export function untilHangUp({ raw }: Pick<FastifyReply, 'raw'>): AbortSignal {
  const controller = new AbortController();
  const cancel = (): void => controller.abort(problem('cancelled.hung_up'));
  if (raw.destroyed) cancel();
  raw.once('close', cancel);
  return controller.signal;
}
