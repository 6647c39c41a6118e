import { Kysely, sql, type Transaction } from 'kysely';
import { CHANNEL, type Notify } from './connection.ts';
import { connectEmbedded, type EmbeddedOptions } from './embedded.ts';
import { GuardedDialect, unguarded } from './guarded-driver.ts';
import { connectNative } from './native.ts';
import type { Tables } from './tables.ts';

/** The database or a transaction. Inside a transaction use only that: the embedded database has no second connection. */
export type Db = Kysely<Tables>;
export type Tx = Transaction<Tables>;

export type DatabaseOptions = { readonly url: string } | EmbeddedOptions;

export interface Database {
  readonly db: Db;
  /** Hears what `notify` sends from any process, and `undefined` after a gap in which some may have been lost. */
  onNotification(listener: Notify): void;
  close(): Promise<void>;
}

export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const listeners: Notify[] = [];
  const dispatch: Notify = (payload) => {
    // The connection may have been made in the course of a request, whose guard it would pass on.
    for (const listener of listeners) unguarded(() => listener(payload));
  };
  const { pool, close } = await ('url' in options
    ? connectNative(options.url, dispatch)
    : connectEmbedded(options, dispatch));
  return {
    db: new Kysely<Tables>({ dialect: new GuardedDialect({ pool }) }),
    onNotification: (listener) => void listeners.push(listener),
    close,
  };
}

/** Delivered when the transaction commits, and not at all if it rolls back. At most 8,000 bytes. */
export async function notify(db: Db, payload: string): Promise<void> {
  await sql`select pg_notify(${CHANNEL}, ${payload})`.execute(db);
}
