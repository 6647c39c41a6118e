import { LRUCache } from 'lru-cache';
import { WorkerPool } from '../../base/worker-pool.ts';
import type { GdalJobs } from './gdal.worker.ts';

/** It takes a second to start and 150 MB to keep, and most servers never need it. */
export const gdal = new WorkerPool<GdalJobs>(new URL('./gdal.worker.ts', import.meta.url), {
  size: 1,
  timeLimitMs: 60_000,
  idleMs: 60_000,
});

type Reading = Awaited<ReturnType<GdalJobs['readCrs']>>;

const readings = new LRUCache<string, Reading>({ max: 500, fetchMethod: (text) => gdal.run('readCrs', [text]) });

/** Has PROJ read WKT, PROJJSON, a PROJ string or a code. */
export function readCrsText(text: string): Promise<Reading> {
  return readings.forceFetch(text);
}
