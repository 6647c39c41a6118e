import { basename } from 'node:path';
import { Worker } from 'node:worker_threads';
import { isBuilt } from './paths.ts';

/**
 * Runs a `NAME.worker.ts` file, given by a URL relative to `import.meta.url`. The build makes each such
 * file an entry of its own in dist/, so names are unique across folders.
 */
export function startWorker(source: URL, workerData?: unknown): Worker {
  if (isBuilt) return new Worker(new URL(`${basename(source.pathname, '.ts')}.js`, import.meta.url), { workerData });
  const loader = new URL('../testing/run-source.mjs', import.meta.url);
  return new Worker(loader, { argv: [source.href], execArgv: [], workerData });
}
