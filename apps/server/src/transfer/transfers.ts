import type { Db } from '../db/database.ts';
import type { LargeGeometries } from '../geometry/large-geometries.ts';
import type { Limits } from '../limits.ts';
import { Lanes } from './lanes.ts';
import { sweepScratch } from './scratch.ts';
import { dropStagedTables } from './staging.ts';
import { Uploads } from './uploads.ts';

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
