import { Worker } from 'node:worker_threads';
import { isBuilt } from './paths.ts';

/**
 * Runs a `NAME.worker.ts` file, given as `new URL('./NAME.worker.ts', import.meta.url)`. The build makes each such
 * file an entry of its own in dist/, so names are unique across folders.
 */
export function startWorker(source: URL, workerData?: unknown): Worker {
  if (isBuilt) return new Worker(new URL(source.href.replace(/\.ts$/, '.js')), { workerData });
  const loader = new URL('../testing/run-source.mjs', import.meta.url);
  return new Worker(loader, { argv: [source.href], execArgv: [], workerData });
}
