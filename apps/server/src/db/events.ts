import { type Database, type Db, notify } from './database.ts';
import { afterCommit } from './transaction.ts';

/** Says only that something changed. Whoever hears it reads the database for the rest. */
export type ServerEvent =
  | { readonly type: 'commit' | 'sessions' | 'layers' | 'members' | 'settings' | 'deleted'; readonly project: string }
  /** Another program has written to a table, and its commit waits for a number. */
  | { readonly type: 'outside'; readonly project: string }
  /** A token was revoked or has expired, or the account was disabled or gained or lost its rights as a site admin. */
  | { readonly type: 'tokens'; readonly userId: number }
  /** The user's list of overwritten changes grew or shrank. */
  | { readonly type: 'notices'; readonly userId: number }
  /** Events may have been lost, so anything may have changed. */
  | { readonly type: 'resync' };

export type EventListener = (event: ServerEvent) => void | Promise<void>;

/** By database, those who hear of this process's own events before the notification has come round. */
const earlyListeners = new WeakMap<Db, (event: ServerEvent) => void>();

/** A notification can arrive after the reply to the request that caused it, and so after the caller's next request. */
export function hearOwnEventsEarly(db: Db, listener: (event: ServerEvent) => void): void {
  earlyListeners.set(db, listener);
}

/** Reaches every server process, this one too, once the transaction commits. */
export function announce(db: Db, event: ServerEvent): Promise<void> {
  afterCommit(db, (database) => earlyListeners.get(database)?.(event));
  return notify(db, JSON.stringify(event));
}

export class Events {
  readonly #listeners = new Set<EventListener>();

  constructor(database: Database, onError: (error: unknown) => void) {
    database.onNotification((payload) => {
      const event = parseEvent(payload);
      for (const listener of this.#listeners) Promise.resolve(event).then(listener).catch(onError);
    });
  }

  /** Returns the function that ends the subscription. */
  subscribe(listener: EventListener): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }
}

/** Any database user may NOTIFY on the channel. */
function parseEvent(payload: string | undefined): ServerEvent {
  try {
    return { type: 'resync', ...JSON.parse(payload ?? '{}') };
  } catch {
    return { type: 'resync' };
  }
}
