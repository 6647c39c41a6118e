import websocket from '@fastify/websocket';
import { projectParamsSchema } from '@metes/api/projects';
import { readCredentials } from '../../access/credentials.ts';
import { Link } from '../../live/link.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

/** Before the guard, or an upgrade that it refuses would keep its connection open. */
export async function registerSockets(app: App, { limits }: Services): Promise<void> {
  await app.register(websocket, {
    options: { maxPayload: limits.maxMessageBytes },
    // The rooms close their sockets themselves, and ws has already answered a broken frame with its close code.
    preClose: (done) => done(),
    errorHandler: (_error, socket) => void setTimeout(() => socket.terminate(), 1000).unref(),
  });
}

export function registerLiveRoute(app: App, { limits, rooms }: Services): void {
  app.get(
    '/api/projects/:project/live',
    {
      websocket: true,
      schema: { summary: "The project's WebSocket: commits, edit sessions and presence", params: projectParamsSchema },
    },
    (socket, request) => {
      const takesParts = Object.hasOwn(request.query as object, 'parts');
      const caller = { takesParts, user: request.user, credentials: readCredentials(request), address: request.ip };
      rooms.join(request.params.project, new Link(socket, caller, limits));
    },
  );
}
