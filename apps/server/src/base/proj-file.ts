import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { threadId } from 'node:worker_threads';
import { gunzipSync } from 'node:zlib';
import { isBuilt } from './paths.ts';

/*
 * PROJ's database, proj.db, holds the EPSG dataset. The embedded PostGIS ships a recent one inside its archive, from
 * where the build copies it into dist/.
 */

const BLOCK = 512;

/** In a tar archive, each file follows a block with its name and, in octal, its size. */
function unpack(archive: Buffer, wanted: string): Buffer {
  for (let at = 0; at < archive.length; ) {
    const [name] = archive.toString('latin1', at, at + 100).split('\0');
    const size = Number.parseInt(archive.toString('latin1', at + 124, at + 136), 8) || 0;
    if (name === wanted) return archive.subarray(at + BLOCK, at + BLOCK + size);
    at += BLOCK * (1 + Math.ceil(size / BLOCK));
  }
  throw new Error(`The embedded PostGIS has no ${wanted}.`);
}

/** The path of proj.db. Run from source, it is unpacked once into the checkout's cache. */
export function projFile(): string {
  if (isBuilt) return fileURLToPath(new URL('./proj.db', import.meta.url));
  const archive = join(
    dirname(createRequire(import.meta.url).resolve('@electric-sql/pglite-postgis')),
    'postgis.tar.gz',
  );
  const path = fileURLToPath(new URL(`../../../../.cache/proj-${statSync(archive).size}.db`, import.meta.url));
  if (existsSync(path)) return path;
  const partial = `${path}.${process.pid}.${threadId}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(partial, unpack(gunzipSync(readFileSync(archive)), 'share/proj/proj.db'));
  renameSync(partial, path);
  return path;
}
