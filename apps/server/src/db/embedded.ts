import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { StartupError } from '../base/startup-error.ts';
import { startCheckpoints } from './checkpoints.ts';
import { type Connection, createPool, listen, type Notify } from './connection.ts';
import { EmbeddedSocket } from './embedded-socket.ts';
import { lockFolder } from './folder-lock.ts';

export interface EmbeddedOptions {
  readonly dataDir: string;
  readonly statementTimeoutMs?: number;
  readonly syncCounter?: Int32Array;
}

export function postgresFolder(dataDir: string): string {
  return resolve(dataDir, 'postgres');
}

export async function connectEmbedded(options: EmbeddedOptions, notify: Notify): Promise<Connection> {
  const { dataDir, statementTimeoutMs = 120_000, syncCounter } = options;
  const folder = postgresFolder(dataDir);
  const explain = (error: Error): never => {
    if (error instanceof StartupError) throw error;
    throw new StartupError(`Cannot open the data folder ${resolve(dataDir)}: ${error.message}`);
  };
  await mkdir(dataDir, { recursive: true, mode: 0o700 }).catch(explain);
  const unlock = await lockFolder(dataDir).catch(explain);
  let socket: EmbeddedSocket | undefined;
  const pool = createPool(
    {
      // PGlite has one session. A pool of one is the mutex that keeps transactions apart.
      max: 1,
      idleTimeoutMillis: 0,
      connectionTimeoutMillis: 300_000,
      user: 'postgres',
      database: 'postgres',
      ssl: false,
      stream: () => {
        socket = new EmbeddedSocket({ folder, syncCounter }, statementTimeoutMs, socket);
        return socket;
      },
    },
    (client) => listen(client, notify),
  );
  const stopCheckpoints = startCheckpoints(pool);
  const close = async (): Promise<void> => {
    stopCheckpoints();
    await pool.end();
    await socket?.stopped;
    await unlock();
  };
  await pool.query('select').catch((error: Error) => close().then(() => explain(error)));
  return { pool, close };
}
