import type { Socket } from 'node:net';
import type { App } from './app.ts';

const SWEEP_MS = 25;

/**
 * Returns the function that closes `app` as soon as its running requests are over. Node by itself would wait a minute
 * for a connection whose request ends after closing has begun, and for one that was opened in advance and never used.
 */
export function prepareStop(app: App): () => Promise<void> {
  const sockets = new Set<Socket>();
  app.server.on('connection', (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });
  return async () => {
    const sweeper = setInterval(() => {
      app.server.closeIdleConnections();
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }, SWEEP_MS);
    await app.close().finally(() => clearInterval(sweeper));
  };
}
