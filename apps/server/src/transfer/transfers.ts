import type { Limits } from '../base/limits.ts';
import type { Db } from '../db/database.ts';
import type { LargeGeometries } from '../store/large-geometries.ts';
import type { ImportServices } from './import/import-services.ts';
import { dropStagedTables } from './import/staging.ts';
import { Uploads } from './import/uploads.ts';
import { sweepScratch } from './io/scratch.ts';
import { TransferWorkers } from './io/transfer-workers.ts';
import type { TransferJobs } from './transfer.worker.ts';

/** What the imports and exports of one process share. */
export class Transfers implements ImportServices {
  readonly db: Db;
  readonly limits: Limits;
  readonly large?: LargeGeometries;

  readonly isEmbedded: boolean;
  readonly workers: TransferWorkers<TransferJobs>;
  readonly uploads = new Uploads();

  constructor(db: Db, limits: Limits, isEmbedded: boolean, large?: LargeGeometries) {
    this.db = db;
    this.limits = limits;
    this.large = large;
    this.isEmbedded = isEmbedded;
    this.workers = new TransferWorkers(new URL('./transfer.worker.ts', import.meta.url), limits);
  }

  /** At the start, for what a killed process left. */
  async sweep(): Promise<void> {
    await Promise.all([sweepScratch(), this.isEmbedded && dropStagedTables(this.db)]);
  }

  async close(): Promise<void> {
    await Promise.all([this.workers.close(), this.uploads.close()]);
  }
}
