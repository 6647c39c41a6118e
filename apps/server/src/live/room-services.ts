import type { Authenticator } from '../access/authenticator.ts';
import type { Limits } from '../base/limits.ts';
import type { Db } from '../db/database.ts';
import type { Events } from '../db/events.ts';
import type { Feed } from '../store/feed.ts';
import type { Relay } from './relay.ts';

export interface RoomServices {
  readonly db: Db;
  readonly limits: Limits;
  readonly auth: Authenticator;
  readonly events: Events;
  readonly feed: Feed;
  readonly relay: Relay;
  logError(error: unknown): void;
}
