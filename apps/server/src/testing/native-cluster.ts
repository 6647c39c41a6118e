import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import pg from 'pg';

const IMAGE = 'postgis/postgis:17-3.5';
const DEBIAN_FOLDER = '/usr/lib/postgresql';
const TEMPLATE = 'metes_template';

export interface Cluster {
  /** Of a superuser. */
  readonly url: string;
  /** Crashes it, and starts it again after `meanwhile`. A container cannot, as it would come back on another port. */
  interrupt?(meanwhile: () => Promise<unknown>): Promise<void>;
  stop(): Promise<void>;
}

/** The folder of a PostgreSQL installation that has PostGIS. */
function findBinaries(): string | undefined {
  const debian = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER).map((v) => join(DEBIAN_FOLDER, v, 'bin')) : [];
  return [...(process.env.PATH ?? '').split(delimiter), ...debian.reverse()]
    .filter((folder) => existsSync(join(folder, 'initdb')))
    .map((folder) => dirname(realpathSync(join(folder, 'initdb'))))
    .find((folder) => {
      const shared = spawnSync(join(folder, 'pg_config'), ['--sharedir'], { encoding: 'utf8' }).stdout?.trim();
      return shared && existsSync(join(shared, 'extension/postgis.control'));
    });
}

function dockerRuns(): boolean {
  return spawnSync('docker', ['info'], { stdio: 'ignore', timeout: 10_000 }).status === 0;
}

export function canRunNative(): boolean {
  return findBinaries() !== undefined || dockerRuns();
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function execute(url: string, statement: string): Promise<void> {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

async function startContainer(): Promise<Cluster> {
  const { PostgreSqlContainer } = await import('@testcontainers/postgresql');
  const container = await new PostgreSqlContainer(IMAGE).withPlatform('linux/amd64').start();
  return { url: container.getConnectionUri(), stop: async (): Promise<void> => void (await container.stop()) };
}

async function startLocal(binaries: string, durable: boolean): Promise<Cluster> {
  const folder = mkdtempSync(join(tmpdir(), 'metes-cluster-'));
  // PostgreSQL refuses to run as root.
  const idOf = (flag: string): number => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  const owner = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const password = randomBytes(12).toString('hex');
  const port = await freePort();
  const options = { ...owner, cwd: folder };
  writeFileSync(join(folder, 'password'), password);
  const setup = '-D data -U postgres -A password --pwfile password -E UTF8 --locale C --no-sync';
  execFileSync(join(binaries, 'initdb'), setup.split(' '), options);
  const settings = `-D data -h 127.0.0.1 -p ${port} -N 200 -c fsync=${durable} -c unix_socket_directories=`;
  const url = `postgres://postgres:${password}@127.0.0.1:${port}/postgres`;
  /** Returns a function that ends it with no checkpoint, as a crash would. */
  const run = async (): Promise<() => Promise<unknown>> => {
    const server = spawn(join(binaries, 'postgres'), settings.split(' '), { ...options, stdio: 'ignore' });
    const exited = once(server, 'exit');
    for (let ready = false; !ready; await setTimeout(50)) {
      if (server.exitCode !== null) throw new Error(`PostgreSQL in ${folder} did not start.`);
      ready = await execute(url, 'select').then(
        () => true,
        () => false,
      );
    }
    return () => {
      server.kill('SIGQUIT');
      return exited;
    };
  };
  let end = await run();
  return {
    url,
    async interrupt(meanwhile): Promise<void> {
      await end();
      await meanwhile();
      end = await run();
    },
    async stop(): Promise<void> {
      await end();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** A throwaway PostgreSQL server: a container where Docker runs, otherwise from local binaries. */
export async function startCluster({ durable = false, local = false } = {}): Promise<Cluster> {
  const binaries = !local && dockerRuns() ? undefined : findBinaries();
  const cluster = await (binaries ? startLocal(binaries, durable) : startContainer());
  await execute(cluster.url, `create database ${TEMPLATE}`);
  await execute(new URL(TEMPLATE, cluster.url).href, 'create extension postgis');
  return cluster;
}

/** The address of a new database, which has PostGIS unless another template is named. */
export async function createDatabase(clusterUrl: string, template = TEMPLATE): Promise<string> {
  const name = `test_${randomBytes(6).toString('hex')}`;
  await execute(clusterUrl, `create database ${name} template ${template}`);
  return new URL(name, clusterUrl).href;
}
