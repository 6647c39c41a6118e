import type { Authenticator } from './auth/authenticator.ts';
import type { Feed } from './commits/feed.ts';
import type { Db } from './db/database.ts';
import type { Events } from './events.ts';
import type { LargeGeometries } from './geometry/large-geometries.ts';
import type { Limits } from './limits.ts';
import type { Rooms } from './live/rooms.ts';
import type { Overview } from './tiles/overview.ts';
import type { Transfers } from './transfer/transfers.ts';

/** What one server process shares between its routes. */
export interface Services {
  readonly db: Db;
  readonly limits: Limits;
  readonly auth: Authenticator;
  readonly events: Events;
  readonly feed: Feed;
  readonly rooms: Rooms;
  readonly transfers: Transfers;
  readonly large: LargeGeometries;
  readonly overview: Overview;
}
