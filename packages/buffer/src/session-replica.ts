import { fromBase64, toBase64 } from 'lib0/buffer';
import type { BaseRef } from './bases.ts';
import { EditSession, type SessionOptions } from './edit-session.ts';
import type { ClientEntry, Entry } from './entry.ts';
import { SessionDocument } from './session-document.ts';

/** Updates are Yjs updates in base64. `session` is the user name of its owner. */
export type ReplicaMessage =
  | { type: 'sync'; session: string; since?: number }
  | { type: 'update'; session: string; generation: number; entry: string; update: string };

export type SessionMessage =
  | { type: 'state'; session: string; generation: number; since?: number; update: string }
  | { type: 'update'; session: string; generation: number; update: string }
  | { type: 'ack'; session: string; entry: string }
  | { type: 'refused'; session: string; entry: string; code: string; detail: string };

/** An entry that the server has not acknowledged. */
export interface Unsent {
  readonly session: string;
  /** The generation that it was made in; 0 if none was known yet. */
  readonly generation: number;
  readonly entry: ClientEntry;
  /** Why the server refused it. It is kept, and not sent again until `retry`. */
  readonly refusal?: string;
}

/** Storage that outlives the page. */
export interface Outbox {
  put(unsent: Unsent): void;
  delete(entry: string): void;
}

interface ReplicaOptions extends Omit<SessionOptions, 'append'> {
  readonly outbox: Outbox;
  /** What the outbox held for this session, oldest first. */
  readonly unsent?: readonly Unsent[];
  send(message: ReplicaMessage): void;
  /** Puts the features into `session.bases`, at once those that are at hand. It may fail; it is asked again after the next sync. */
  loadBases(refs: readonly BaseRef[]): Promise<void>;
  /** Something that `unsent`, `refused` or `synced` tell has changed. */
  onStatus?(): void;
}

/** A long backlog goes out at the pace of the acknowledgements, so that a broken connection repeats little. */
const MOST_IN_FLIGHT = 32;

/**
 * Keeps an edit session in step with the server. A reconnection, a reload, a refusal and a new generation all end
 * the same way: the document is rebuilt from the server's state, and the entries that it lacks are added again.
 */
export class SessionReplica {
  readonly session: EditSession;
  readonly #options: ReplicaOptions;
  readonly #unsent = new Map<string, Unsent>();
  #document = new SessionDocument();
  #generation = 0;
  #waiting: ReplicaMessage[] = [];
  #inFlight = 0;
  #link: 'offline' | 'syncing' | 'synced' = 'offline';
  #basesLoading: Promise<unknown> = Promise.resolve();

  constructor(options: ReplicaOptions) {
    this.#options = options;
    this.session = new EditSession({ ...options, append: (entry) => this.#append(entry) });
    for (const unsent of options.unsent ?? []) this.#unsent.set(unsent.entry.id, unsent);
  }

  get synced(): boolean {
    return this.#link === 'synced';
  }

  /** Entries on their way to the server. */
  get unsent(): Unsent[] {
    return [...this.#unsent.values()].filter(({ refusal }) => refusal === undefined);
  }

  get refused(): Unsent[] {
    return [...this.#unsent.values()].filter(({ refusal }) => refusal !== undefined);
  }

  /** Settles once the bases asked for so far have arrived or failed. */
  async basesLoaded(): Promise<void> {
    await this.#basesLoading;
  }

  connect(): void {
    this.#sync();
  }

  disconnect(): void {
    this.#link = 'offline';
    this.#options.onStatus?.();
  }

  /** Sends the refused entries again, for when rights have come back. */
  retry(): void {
    for (const { refusal: _, ...unsent } of this.refused) this.#keep(unsent);
    if (this.#link !== 'offline') this.#sync();
    this.#options.onStatus?.();
  }

  /** Gives up the refused entries for good. */
  forgetRefused(): void {
    for (const { entry } of this.refused) this.#forget(entry.id);
    this.#options.onStatus?.();
  }

  /** The session as it would be had the server taken everything, so that refused work can be exported. */
  async withRefused(): Promise<EditSession> {
    const entries = [...this.#document.entries(), ...this.refused.map(({ entry }) => entry)];
    const { owner, user, bases } = this.session;
    await this.#options.loadBases(bases.missing(entries));
    const session = new EditSession({ owner, user, bases, newId: this.#options.newId });
    session.load(entries);
    return session;
  }

  receive(message: SessionMessage): void {
    if (message.type === 'state') this.#rebuild(message);
    else if (message.type === 'ack') {
      this.#forget(message.entry);
      this.#inFlight--;
      this.#sendWaiting();
    } else if (message.type === 'refused') {
      const unsent = this.#unsent.get(message.entry);
      const final = message.code !== 'out_of_step';
      // A refused undo or redo holds no work, so only edits are kept.
      if (final && unsent?.entry.type === 'edit') this.#keep({ ...unsent, refusal: message.detail });
      else if (final) this.#forget(message.entry);
      if (this.synced) this.#sync();
    } else if (this.synced && message.generation === this.#generation) {
      const { appended } = this.#document.apply(fromBase64(message.update));
      const entries = appended ?? this.#document.entries();
      this.#fetchBases(entries);
      if (appended) this.session.add(entries);
      else this.session.load(entries);
    }
    this.#options.onStatus?.();
  }

  #sync(since?: number): void {
    this.#link = 'syncing';
    this.#options.send({ type: 'sync', session: this.session.owner, since });
  }

  #rebuild({ generation, since, update }: SessionMessage & { type: 'state' }): void {
    const made = [...this.#unsent.values()].map((unsent) => unsent.generation || generation);
    const oldest = made.reduce((a, b) => Math.min(a, b), generation);
    // The closed generations hold what late entries were made on, and tell if one arrived although its ack did not.
    if (oldest < (since ?? generation)) {
      this.#sync(oldest);
      return;
    }
    this.#generation = generation;
    this.#document = new SessionDocument([fromBase64(update)]);
    this.#link = 'synced';
    this.#waiting = [];
    this.#inFlight = 0;
    const known = new Set(this.#document.entries().flatMap(idsIn));
    for (const unsent of [...this.#unsent.values()]) {
      if (known.has(unsent.entry.id)) this.#forget(unsent.entry.id);
      else if (unsent.refusal === undefined) this.#push(unsent.entry);
      else this.#keep({ ...unsent, generation });
    }
    const entries = this.#document.entries();
    this.session.bases.keepFor([...entries, ...this.refused.map(({ entry }) => entry)]);
    this.#fetchBases(entries);
    this.session.load(entries);
  }

  #append(entry: ClientEntry): void {
    this.#push(entry);
    this.session.add([entry]);
    this.#options.onStatus?.();
  }

  #push(entry: ClientEntry): void {
    const session = this.session.owner;
    const generation = this.#generation;
    this.#keep({ session, generation, entry });
    const update = this.#document.append(entry);
    this.#waiting.push({ type: 'update', session, generation, entry: entry.id, update: toBase64(update) });
    this.#sendWaiting();
  }

  #sendWaiting(): void {
    const ready = this.synced ? this.#waiting.splice(0, MOST_IN_FLIGHT - this.#inFlight) : [];
    this.#inFlight += ready.length;
    for (const message of ready) this.#options.send(message);
  }

  #keep(unsent: Unsent): void {
    this.#unsent.set(unsent.entry.id, unsent);
    this.#options.outbox.put(unsent);
  }

  #forget(entry: string): void {
    if (this.#unsent.delete(entry)) this.#options.outbox.delete(entry);
  }

  #fetchBases(entries: readonly Entry[]): void {
    const { bases } = this.session;
    const missing = bases.missing(entries);
    if (missing.length === 0) return;
    const loaded = this.#options.loadBases(missing);
    const late = missing.filter((ref) => !bases.get(ref));
    const loading = loaded.then(
      () => late.length > 0 && this.session.basesArrived(late, () => this.#document.entries()),
    );
    this.#basesLoading = Promise.allSettled([this.#basesLoading, loading]);
  }
}

function idsIn(entry: Entry): string[] {
  return entry.type === 'past' ? [entry.id, ...entry.others, ...entry.edits.map(({ id }) => id)] : [entry.id];
}
