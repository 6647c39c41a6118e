import type { Limits } from '../base/limits.ts';
import type { Db } from '../db/database.ts';
import type { LargeGeometries } from '../store/large-geometries.ts';
import { dropStagedTables } from './import/staging.ts';
import { Uploads } from './import/uploads.ts';
import { Lanes } from './io/lanes.ts';
import { sweepScratch } from './io/scratch.ts';

/** What the imports and exports of one process share. */
export class Transfers {
  readonly db: Db;
  readonly limits: Limits;
  readonly large?: LargeGeometries;
  /** The database has one connection, which no transaction may hold for long. */
  readonly isEmbedded: boolean;
  readonly lanes: Lanes;
  readonly uploads = new Uploads();

  constructor(db: Db, limits: Limits, isEmbedded: boolean, large?: LargeGeometries) {
    this.db = db;
    this.limits = limits;
    this.large = large;
    this.isEmbedded = isEmbedded;
    this.lanes = new Lanes(limits);
  }

  /** At the start, for what a killed process left. */
  async sweep(): Promise<void> {
    await Promise.all([sweepScratch(), this.isEmbedded && dropStagedTables(this.db)]);
  }

  async close(): Promise<void> {
    await Promise.all([this.lanes.close(), this.uploads.close()]);
  }
}
