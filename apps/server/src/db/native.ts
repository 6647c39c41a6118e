import pg from 'pg';
import { StartupError } from '../base/startup-error.ts';
import { type Connection, createPool, listen, type Notify } from './connection.ts';

const RECONNECT_MS = 500;

export async function connectNative(url: string, notify: Notify): Promise<Connection> {
  if (!/^postgres(ql)?:\/\//.test(url)) {
    throw new StartupError('The database address must look like postgres://user:password@host:5432/database.');
  }
  const config = { connectionString: url, application_name: 'metes', keepAlive: true };
  let closed = false;
  let listener: pg.Client | undefined;
  let retry: NodeJS.Timeout | undefined;

  async function connectListener(): Promise<void> {
    const client = new pg.Client({ ...config, connectionTimeoutMillis: 10_000 }).on('error', () => {});
    listener = client;
    await client.connect();
    await listen(client, notify);
    client.once('end', reconnect);
  }

  function reconnect(): void {
    if (!closed) retry = setTimeout(() => connectListener().catch(reconnect), RECONNECT_MS);
  }

  await connectListener().catch((error: NodeJS.ErrnoException) => {
    void listener?.end();
    // The address itself is not repeated, as it may hold a password.
    const place = listener ? ` at ${listener.host}:${listener.port}` : '';
    const cause = error.code === 'ECONNREFUSED' ? 'nothing is listening there' : error.message || error.code;
    throw new StartupError(`Cannot connect to PostgreSQL${place}: ${cause}. Check DATABASE_URL or --database-url.`);
  });
  // A new connection is slow at first, as it loads PostGIS and maps the shared buffers, so a pause must not close them.
  const pool = createPool({ ...config, max: 16, connectionTimeoutMillis: 30_000, idleTimeoutMillis: 180_000 });
  return {
    pool,
    close: async (): Promise<void> => {
      closed = true;
      clearTimeout(retry);
      await Promise.all([listener?.end(), pool.end()]);
    },
  };
}
