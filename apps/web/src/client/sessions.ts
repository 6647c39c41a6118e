import type { Writer } from '@metes/buffer';
import {
  type BaseRef,
  type EditSession,
  type Outbox,
  type SessionMessage,
  SessionReplica,
  type Unsent,
} from '@metes/buffer';
import { signal } from '@preact/signals';
import type { Connection } from './connection.ts';
import { newId } from './new-id.ts';
import type { OutboxNews } from './outbox.ts';

interface SessionsOptions {
  readonly user: string;
  readonly connection: Connection;
  readonly outbox: Outbox;
  readonly unsent: readonly Unsent[];
  writer(): Writer;
  head(): number;
  loadBases(session: EditSession, refs: readonly BaseRef[]): Promise<void>;
}

/** Room in a message for what it holds besides its update. */
const ENVELOPE_BYTES = 1000;

/** A replica of every edit session in the project, which is how teammates' unsaved edits are seen. Reads are reactive. */
export class Sessions {
  readonly #options: SessionsOptions;
  readonly #replicas = signal<ReadonlyMap<string, SessionReplica>>(new Map());
  readonly #revision = signal(0);
  #connected = false;

  constructor(options: SessionsOptions) {
    this.#options = options;
    for (const { session } of options.unsent) this.of(session);
  }

  /** Changes only when a session is added. */
  replicas(): SessionReplica[] {
    return [...this.#replicas.value.values()];
  }

  /** The replicas, read so as to follow every entry and acknowledgement in them. */
  watch(): SessionReplica[] {
    void this.#revision.value;
    return this.replicas();
  }

  of(owner: string): SessionReplica {
    const known = this.#replicas.peek().get(owner);
    if (known) return known;
    const { user, connection, outbox, unsent, writer, head, loadBases } = this.#options;
    const changed = (): void => {
      this.#revision.value = this.#revision.peek() + 1;
    };
    const replica: SessionReplica = new SessionReplica({
      owner,
      user,
      newId,
      outbox,
      unsent: unsent.filter(({ session }) => session === owner),
      writer,
      head,
      send: (message) => connection.send(message),
      mostUpdateLength: () => connection.maxMessageBytes - ENVELOPE_BYTES,
      loadBases: (refs) => loadBases(replica.session, refs),
      onStatus: changed,
    });
    replica.session.subscribe(changed);
    this.#replicas.value = new Map(this.#replicas.peek()).set(owner, replica);
    if (this.#connected) replica.connect();
    return replica;
  }

  connect(owners: readonly string[]): void {
    for (const owner of owners) this.of(owner);
    this.#connected = true;
    for (const replica of this.#replicas.peek().values()) replica.connect();
  }

  disconnect(): void {
    this.#connected = false;
    for (const replica of this.#replicas.peek().values()) replica.disconnect();
  }

  receive(message: SessionMessage): void {
    this.of(message.session).receive(message);
  }

  followLayers(): void {
    for (const replica of this.#replicas.peek().values()) replica.followLayers();
  }

  followOutbox({ put, deleted }: OutboxNews): void {
    for (const { session } of put) this.of(session);
    for (const [owner, replica] of this.#replicas.peek()) {
      replica.followOutbox(
        put.filter(({ session }) => session === owner),
        deleted,
      );
    }
  }

  /** True once the server has every entry of the session; false if the connection is or goes down first, or on `cancel`. */
  delivered(owner: string, cancel?: AbortSignal): Promise<boolean> {
    const replica = this.of(owner);
    return new Promise((resolve) => {
      cancel?.addEventListener('abort', () => resolve(false));
      const stop = this.#revision.subscribe(() => {
        if (this.#connected && !(replica.synced && replica.unsent.length === 0)) return;
        resolve(this.#connected);
        queueMicrotask(() => stop());
      });
    });
  }
}
