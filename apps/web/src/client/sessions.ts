import {
  type BaseRef,
  type EditSession,
  type Outbox,
  type ReplicaMessage,
  type SessionMessage,
  SessionReplica,
  type Unsent,
} from '@metes/buffer';
import { signal } from '@preact/signals';
import type { Connection } from './connection.ts';
import { newId } from './new-id.ts';

interface SessionsOptions {
  readonly user: string;
  readonly connection: Connection;
  readonly outbox: Outbox;
  readonly unsent: readonly Unsent[];
  loadBases(session: EditSession, refs: readonly BaseRef[]): Promise<void>;
}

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
    const { user, outbox, unsent, loadBases } = this.#options;
    const changed = (): void => {
      this.#revision.value = this.#revision.peek() + 1;
    };
    const replica: SessionReplica = new SessionReplica({
      owner,
      user,
      newId,
      outbox,
      unsent: unsent.filter(({ session }) => session === owner),
      send: (message) => this.#send(message),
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

  /** True once the server has every entry of the session; false if the connection is or goes down first. */
  delivered(owner: string): Promise<boolean> {
    const replica = this.of(owner);
    return new Promise((resolve) => {
      const stop = this.#revision.subscribe(() => {
        if (this.#connected && !(replica.synced && replica.unsent.length === 0)) return;
        resolve(this.#connected);
        queueMicrotask(() => stop());
      });
    });
  }

  #send(message: ReplicaMessage): void {
    const { connection } = this.#options;
    // The server would close the socket over it, again after each reconnection.
    if (message.type === 'update' && message.update.length + 1000 > connection.maxMessageBytes) {
      const detail = 'This edit is larger than the server takes at once. Make it in several smaller steps.';
      const { session, entry } = message;
      queueMicrotask(() => this.receive({ type: 'refused', session, entry, code: 'too_large', detail }));
    } else connection.send(message);
  }
}
