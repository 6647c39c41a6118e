import pg from 'pg';
import { clientWithReplyLimit, MAX_REPLY_BYTES } from './reply-limit.ts';

export const CHANNEL = 'metes';

/** `undefined` says that the connection was (re)made, so notifications may have been missed. */
export type Notify = (payload: string | undefined) => void;

export interface Connection {
  readonly pool: pg.Pool;
  close(): Promise<void>;
}

/** Values cross as text, so their spelling must not depend on the server's configuration. */
const SESSION_SETTINGS = `set timezone = 'UTC'; set datestyle = 'ISO'; set extra_float_digits = 3;
  set bytea_output = 'hex'; set standard_conforming_strings = on; set jit = off;
  set default_transaction_isolation = 'read committed'`;

export function createPool(config: pg.PoolConfig, prepare?: (client: pg.ClientBase) => Promise<void>): pg.Pool {
  const pool = new pg.Pool({
    Client: clientWithReplyLimit(MAX_REPLY_BYTES),
    ...config,
    onConnect: async (client) => {
      // A lost connection also fails its query, which is where it is handled; unheard, it would end the process.
      client.on('error', () => {});
      await client.query(SESSION_SETTINGS);
      await prepare?.(client);
    },
  });
  return pool.on('error', () => {});
}

export async function listen(client: pg.ClientBase, notify: Notify): Promise<void> {
  client.on('notification', ({ payload }) => notify(payload ?? ''));
  await client.query(`listen ${CHANNEL}`);
  notify(undefined);
}
