import { inject } from 'vitest';
import { type Client, signIn } from '../../apps/server/src/testing/client.ts';
import { createDataDir } from '../../apps/server/src/testing/embedded-template.ts';
import { createDatabase } from '../../apps/server/src/testing/native-cluster.ts';
import { createProjectOn, type TestProject } from '../../apps/server/src/testing/test-project.ts';
import { uniqueName } from '../../apps/server/src/testing/test-server.ts';
import { ADMIN_PASSWORD, launchServer } from './server-process.ts';
import type { DatabaseKind } from './setup.ts';

export { createProjectOn };

const stage = inject('stage');

/** For `describe.each`, in tests that have to pass on each database. */
export const DATABASES = Object.keys(stage.urls) as DatabaseKind[];

export interface Site {
  readonly url: string;
  readonly admin: Client;
  /** Signed in, and named `name` plus a suffix that makes it unique. All users have the admin's password. */
  addUser(name?: string): Promise<Client>;
}

async function visit(url: string): Promise<Site> {
  const admin = await signIn(url, 'admin', ADMIN_PASSWORD);
  const addUser = async (name = 'user'): Promise<Client> => {
    const { username } = await admin.post('/api/users', { username: uniqueName(name), password: ADMIN_PASSWORD });
    return signIn(url, username, ADMIN_PASSWORD);
  };
  return { url, admin, addUser };
}

const sites: Partial<Record<DatabaseKind, Promise<Site>>> = {};

/** The built server that all tests share, by default the one on the faster database. Edit copies of its demo. */
export function sharedSite(kind = DATABASES[0]): Promise<Site> {
  sites[kind] ??= visit(stage.urls[kind] as string);
  return sites[kind];
}

/** The flags that give `metes` a new, empty database. */
export async function newDatabaseFlags(kind = DATABASES[0]): Promise<string[]> {
  if (kind === 'embedded') return ['--data-dir', await createDataDir(stage.folder)];
  return ['--database-url', await createDatabase(stage.clusterUrl as string)];
}

export interface OwnSite extends Site {
  output(): string;
  stop(signal?: NodeJS.Signals): Promise<number | null>;
  /** After `stop`: on the same port and database. */
  start(): Promise<void>;
}

/** A server without the demo, for a test that stops it. The test also stops it at its end. */
export async function ownSite(
  kind = DATABASES[0],
  flags?: readonly string[],
  env?: NodeJS.ProcessEnv,
): Promise<OwnSite> {
  const args = ['--no-demo', ...(flags ?? (await newDatabaseFlags(kind)))];
  let server = await launchServer(stage.cli, args, env);
  return {
    ...(await visit(server.url)),
    output: () => server.output(),
    stop: (signal) => server.stop(signal),
    async start(): Promise<void> {
      server = await launchServer(stage.cli, [...args, '--port', new URL(server.url).port], env);
    },
  };
}

/** A project of the test's own with the layers, features, keys and view of a demo project. */
export async function copyDemo(site: Site, demo: 'town' | 'counties'): Promise<TestProject<Site>> {
  const source = `/api/projects/${demo}`;
  const { name, crs, settings, layers } = await site.admin.get(source);
  const project = await createProjectOn(site, [], { name, crs, settings });
  const edits: unknown[] = [];
  for (const { table: _, ...layer } of layers.toReversed()) {
    await project.owner.post(`${project.path}/layers`, { ...layer, readOnly: false });
    const { features } = await site.admin.get(`${source}/layers/${layer.id}/features?limit=10000&geometry=wkt`);
    for (const { geometry, properties } of features)
      edits.push({ op: 'insert', layer: layer.id, geometry, properties });
  }
  await project.commit(edits);
  for (const { id, readOnly } of layers)
    if (readOnly) await project.owner.patch(`${project.path}/layers/${id}`, { readOnly });
  return project;
}
