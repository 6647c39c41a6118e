import { execFileSync } from 'node:child_process';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { TestProject } from 'vitest/node';
import { createDataDir, prepareTemplate } from '../../apps/server/src/testing/embedded-template.ts';
import { canRunNative, createDatabase, startCluster } from '../../apps/server/src/testing/native-cluster.ts';
import { ROOT } from '../../scripts/source-files.ts';
import type { Chromium } from './chromium.ts';
import { launchServer } from './server-process.ts';

export type DatabaseKind = 'embedded' | 'native';

export interface Stage {
  /** The built `metes` command. */
  readonly cli: string;
  /** For scratch files; removed after the run. */
  readonly folder: string;
  readonly clusterUrl?: string;
  /** Of the running server on PostgreSQL. */
  readonly databaseUrl?: string;
  /** One running server with the demo for each database. */
  readonly urls: Partial<Record<DatabaseKind, string>>;
}

declare module 'vitest' {
  interface ProvidedContext {
    stage: Stage;
    redis: boolean;
    chromium: Chromium | undefined;
    firefox: string | undefined;
  }
}

/** For quick runs, METES_E2E_DATABASE picks one database and METES_E2E_DIST names a build to use as it is. */
export default async function setUp(project: TestProject): Promise<() => Promise<void>> {
  const { METES_E2E_DATABASE: only, METES_E2E_DIST: given } = process.env;
  await mkdir(join(ROOT, '.cache'), { recursive: true });
  // Inside the checkout, where the build finds its dependencies.
  const folder = await mkdtemp(join(ROOT, '.cache/e2e-'));
  const cleanUps = [(): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 5 })];
  const tearDown = async (): Promise<void> => {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  };
  const dist = given ? resolve(given) : join(folder, 'dist');
  const cli = join(dist, 'cli.js');
  const urls: Stage['urls'] = {};
  const serve = async (kind: DatabaseKind, ...args: string[]): Promise<void> => {
    const server = await launchServer(cli, args);
    urls[kind] = server.url;
    cleanUps.push(async () => {
      await server.stop();
      const logged = server
        .output()
        .split('\n')
        .filter((line) => line.startsWith('{'));
      if (logged.length > 0) console.warn(`The ${kind} server logged:\n${logged.join('\n')}`);
    });
  };
  try {
    const env = { ...process.env, NODE_ENV: 'production' };
    if (!given)
      execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts', '--out', dist], {
        cwd: ROOT,
        env,
        stdio: 'inherit',
      });
    const cluster = only !== 'embedded' && canRunNative() ? await startCluster() : undefined;
    if (cluster) cleanUps.push(cluster.stop);
    const databaseUrl = cluster && (await createDatabase(cluster.url));
    if (databaseUrl) await serve('native', '--demo', '--database-url', databaseUrl);
    await prepareTemplate();
    if (only !== 'native') await serve('embedded', '--data-dir', await createDataDir(folder));
    project.provide('stage', { cli, folder, clusterUrl: cluster?.url, databaseUrl, urls });
    return tearDown;
  } catch (error) {
    await tearDown();
    throw error;
  }
}
