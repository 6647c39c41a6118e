import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { dependencies } from '../../package.json';
import { openDatabase } from '../db/database.ts';
import { installPostgis } from '../db/migrate.ts';

const VERSION = `${dependencies['@electric-sql/pglite']}-${dependencies['@electric-sql/pglite-postgis']}`;
const TEMPLATE = fileURLToPath(new URL(`../../../../.cache/pglite-${VERSION}`, import.meta.url));

/** Keeps an empty database with PostGIS between runs, as making one takes several times as long as opening it. */
export async function prepareTemplate(): Promise<void> {
  if (existsSync(TEMPLATE)) return;
  await mkdir(dirname(TEMPLATE), { recursive: true });
  const dataDir = await mkdtemp(`${TEMPLATE}-`);
  const database = await openDatabase({ dataDir });
  await installPostgis(database.db).finally(database.close);
  await rename(dataDir, TEMPLATE).catch(async (error) => {
    // Another run got there first.
    if (!existsSync(TEMPLATE)) throw error;
    await rm(dataDir, { recursive: true });
  });
}

export async function createDataDir(parent: string): Promise<string> {
  const dataDir = await mkdtemp(join(parent, 'data-'));
  await cp(TEMPLATE, dataDir, { recursive: true });
  return dataDir;
}
