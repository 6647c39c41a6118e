import type { Authenticator } from '../../access/authenticator.ts';
import type { Limits } from '../../base/limits.ts';
import type { Db } from '../../db/database.ts';
import type { Events } from '../../db/events.ts';
import type { Rooms } from '../../live/rooms.ts';
import type { Feed } from '../../store/feed.ts';
import type { LargeGeometries } from '../../store/large-geometries.ts';
import type { Overview } from '../../tiles/overview.ts';
import type { Transfers } from '../../transfer/transfers.ts';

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
