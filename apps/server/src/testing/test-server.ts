import { randomBytes } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { inject } from 'vitest';
import { hashPassword } from '../access/passwords.ts';
import { issueToken } from '../access/tokens.ts';
import { createUser } from '../access/users.ts';
import { restoreBackup } from '../backup/restore-backup.ts';
import { writeBackup } from '../backup/write-backup.ts';
import type { DatabaseOptions } from '../db/database.ts';
import { openDatabase } from '../db/database.ts';
import { type RunningServer, type ServerOptions, startServer } from '../http/server.ts';
import { Client, signIn } from './client.ts';
import { createDataDir } from './embedded-template.ts';
import { createDatabase } from './native-cluster.ts';

declare module 'vitest' {
  interface ProvidedContext {
    databases: { folder: string } | { clusterUrl: string };
  }
}

/** Of every user that the harness makes. */
export const PASSWORD = 'correct horse battery';

export interface TestServer extends RunningServer {
  readonly database: DatabaseOptions;
  readonly admin: Client;
  /** Signed in, and named `name` plus a suffix that makes it unique. */
  addUser(name?: string): Promise<Client>;
  /** Stops, then starts on the same port and database. Clients go on working; `services` is new. */
  restart(): Promise<TestServer>;
  /** Like `restart`, but on a new database into which a backup of the old one has been restored. */
  moveByBackup(): Promise<TestServer>;
}

export function uniqueName(name: string): string {
  return `${name}-${randomBytes(4).toString('hex')}`;
}

/** An empty database with PostGIS, of the kind that this Vitest project runs on. */
export async function newDatabase(): Promise<DatabaseOptions> {
  const place = inject('databases');
  return 'folder' in place
    ? { dataDir: await createDataDir(place.folder) }
    : { url: await createDatabase(place.clusterUrl) };
}

let passwordHash: Promise<string> | undefined;

/** A server of the caller's own, to close when done. On the embedded database that costs seconds. */
export async function startTestServer(options: Partial<ServerOptions> = {}): Promise<TestServer> {
  const database = options.database ?? (await newDatabase());
  const server = await startServer({ host: '127.0.0.1', port: 0, adminPassword: PASSWORD, ...options, database });
  const { url, services } = server;
  return {
    ...server,
    database,
    admin: await signIn(url, 'admin', PASSWORD),
    async addUser(name = 'user'): Promise<Client> {
      passwordHash ??= hashPassword(PASSWORD);
      const user = await createUser(services.db, { username: uniqueName(name), passwordHash: await passwordHash });
      return new Client(url, user.username, await issueToken(services.db, user));
    },
    async moveByBackup(): Promise<TestServer> {
      await server.close();
      const fresh = await newDatabase();
      const [from, to] = await Promise.all([openDatabase(database), openDatabase(fresh)]);
      const stream = new PassThrough();
      await Promise.all([writeBackup(from.db, stream), restoreBackup(to.db, stream)]);
      await Promise.all([from.close(), to.close()]);
      return startTestServer({ ...options, database: fresh, port: Number(new URL(url).port) });
    },
    async restart(): Promise<TestServer> {
      await server.close();
      return startTestServer({ ...options, database, port: Number(new URL(url).port) });
    },
  };
}

let shared: Promise<TestServer> | undefined;

/** The server that all test files of a worker share. Never close or restart it. */
export function sharedServer(): Promise<TestServer> {
  shared ??= startTestServer();
  return shared;
}
