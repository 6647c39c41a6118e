import type { FastifyReply } from 'fastify';
import type { Feed } from '../../store/feed.ts';
import type { App } from '../app/app.ts';

type Wait = (project: string, after: number, seconds: number, reply: Pick<FastifyReply, 'raw'>) => Promise<void>;

/** A wait ends with a commit after `after`, with its time, when its caller leaves, or when the server stops. */
export function commitWaiter(app: App, feed: Feed): Wait {
  const waiting = new Set<() => void>();
  let isClosing = false;
  app.addHook('preClose', async () => {
    isClosing = true;
    for (const end of waiting) end();
  });
  return async (project, after, seconds, { raw }) => {
    let end = (): void => {};
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    const { head, stop } = await feed.follow(project, ({ commit }) => commit > after && end());
    const timer = setTimeout(end, seconds * 1000);
    raw.once('close', end);
    waiting.add(end);
    if (head <= after && !isClosing) await ended;
    waiting.delete(end);
    clearTimeout(timer);
    stop();
  };
}
