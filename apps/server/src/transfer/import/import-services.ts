import type { Limits } from '../../base/limits.ts';
import type { Db } from '../../db/database.ts';
import type { LargeGeometries } from '../../store/large-geometries.ts';
import type { WorkerLender } from '../io/transfer-workers.ts';
import type { ReadingJobs } from './reading.ts';

export interface ImportServices {
  readonly db: Db;
  readonly limits: Limits;
  readonly large?: LargeGeometries;
  /** The database has one connection, which no transaction may hold for long. */
  readonly isEmbedded: boolean;
  readonly workers: WorkerLender<ReadingJobs>;
}
