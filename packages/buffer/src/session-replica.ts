import type { Layer } from '@metes/model';
import { refuse } from '@metes/refusals';
import { fromBase64, toBase64 } from 'lib0/buffer';
import type { BaseRef } from './bases.ts';
import { editRefusal } from './edit-rights.ts';
import type { SessionOptions } from './edit-session.ts';
import { EditSession } from './edit-session.ts';
import type { ClientEntry, Entry } from './entry.ts';
import { layersOf } from './entry.ts';
import { SessionDocument } from './session-document.ts';
import type { Outbox, RefusedEdit, Unsent } from './unsent-log.ts';
import { UnsentLog } from './unsent-log.ts';

/** Updates are Yjs updates in base64. `session` is the user name of its owner. */
export type ReplicaMessage =
  | { type: 'sync'; session: string; since?: number }
  | { type: 'update'; session: string; generation: number; entry: string; update: string };

export type SessionMessage =
  | { type: 'state'; session: string; generation: number; since?: number; update: string }
  | { type: 'update'; session: string; generation: number; update: string }
  | { type: 'ack'; session: string; entry: string }
  | { type: 'refused'; session: string; entry: string; code: string; detail: string };

interface ReplicaOptions extends Omit<SessionOptions, 'append'> {
  readonly outbox: Outbox;
  /** What the outbox held for this session, oldest first. */
  readonly unsent?: readonly Unsent[];
  send(message: ReplicaMessage): void;
  /** The longest update that the server takes. */
  mostUpdateLength?(): number;
  /** Puts the features into `session.bases`, at once those that are at hand. It may fail; it is asked again after the next sync. */
  loadBases(refs: readonly BaseRef[]): Promise<void>;
  /** Something that `unsent`, `refused` or `synced` tell has changed. */
  onStatus?(): void;
}

/** A long backlog goes out at the pace of the acknowledgements, so that a broken connection repeats little. */
const MOST_IN_FLIGHT = 32;

/**
 * Keeps an edit session in step with the server. The session is the server's entries, in the server's order, followed
 * by those that it has not stored yet. A reconnection, a reload, a refusal and a new generation all end the same way: the
 * server's state is taken, and what it lacks is sent again.
 */
export class SessionReplica {
  readonly session: EditSession;
  readonly #options: ReplicaOptions;
  readonly #log: UnsentLog;
  #document = new SessionDocument();
  #generation = 0;
  /** The ids of the entries that the document has, which it does before they are acknowledged. */
  #arrived = new Set<string>();
  #queued: string[] = [];
  #inFlight = new Set<string>();
  #link: 'offline' | 'syncing' | 'synced' = 'offline';
  #refused: readonly RefusedEdit[] = [];
  #layers: readonly Layer[];
  #basesLoading: Promise<unknown> = Promise.resolve();

  constructor(options: ReplicaOptions) {
    this.#options = options;
    this.#log = new UnsentLog(options.outbox, options.unsent ?? []);
    this.#layers = options.writer?.().layers ?? [];
    this.session = new EditSession({ ...options, append: (entry) => this.#append(entry) });
    this.#listRefused();
  }

  get synced(): boolean {
    return this.#link === 'synced';
  }

  /** Entries on their way to the server. */
  get unsent(): Unsent[] {
    return this.#log.waiting();
  }

  /** Edits that only the outbox holds, since the server refused them or others that they go with. */
  get refused(): readonly RefusedEdit[] {
    return this.#refused;
  }

  /** Those without which a save of `chosen` would write a part of a transaction group. */
  refusedInGroups(chosen: readonly string[], layers: readonly Layer[]): RefusedEdit[] {
    const linked = this.session.linkedLayers(chosen, layers);
    const grouped = layers.filter(({ id, transactionGroup }) => transactionGroup !== null && linked.includes(id));
    return this.#refused.filter(({ entry }) => grouped.some(({ id }) => layersOf(entry).includes(id)));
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
    for (const { refusal: _, ...unsent } of this.#log.held()) this.#log.keep(unsent);
    this.#startOver();
  }

  /** Gives up the refused entries for good. */
  forgetRefused(): void {
    for (const { entry } of this.#log.held()) this.#log.forget(entry.id);
    this.#listRefused();
    this.#options.onStatus?.();
  }

  /** The session as it would be had the server taken everything, so that refused work can be exported. */
  async withRefused(): Promise<EditSession> {
    const entries = this.#entries(this.#log.all());
    await this.#options.loadBases(this.session.bases.missing(entries));
    const { owner, user, bases } = this.session;
    const session = new EditSession({ owner, user, bases, newId: this.#options.newId, writer: this.#options.writer });
    session.load(entries);
    return session;
  }

  /** Call it when the layers have changed. Edits follow renamed fields, and are set aside if their layer is gone. */
  followLayers(): void {
    const before = this.#layers;
    this.#layers = this.#options.writer?.().layers ?? [];
    const isIn = (layers: readonly Layer[], { id, identity, renames }: Layer): boolean =>
      layers.some((each) => each.id === id && each.identity === identity && each.renames?.length === renames?.length);
    const changed = [...before, ...this.#layers].filter((layer) => !isIn(before, layer) || !isIn(this.#layers, layer));
    for (const { id } of changed) this.session.bases.forgetLayer(id);
    if (changed.length > 0) this.#reload();
  }

  /** Takes what another tab of the browser has done to the outbox. Each tab sends all of it, and the server takes an entry once. */
  followOutbox(put: readonly Unsent[], deleted: readonly string[]): void {
    let isUpset = false;
    for (const unsent of put) {
      const known = this.#log.get(unsent.entry.id);
      const isCurrent = (unsent.generation || this.#generation) === this.#generation;
      this.#log.note(unsent);
      if (known) isUpset ||= known.refusal !== unsent.refusal;
      else if (unsent.refusal !== undefined || !isCurrent) isUpset = true;
      else if (!isUpset) this.#enter(unsent.entry);
    }
    const missed = deleted.filter((id) => this.#log.noteGone(id) && !this.#arrived.has(id));
    if (isUpset) this.#startOver();
    else if (missed.length > 0) this.#reload();
    this.#options.onStatus?.();
  }

  receive(message: SessionMessage): void {
    if (message.type === 'state') this.#rebuild(message);
    else if (message.type === 'ack') {
      this.#log.forget(message.entry);
      this.#inFlight.delete(message.entry);
      this.#sendQueued();
    } else if (message.type === 'refused') {
      if (message.code !== 'out_of_step') this.#refuse(new Map([[message.entry, message.detail]]));
      if (this.synced) this.#sync();
    } else if (this.synced && message.generation === this.#generation) this.#arrive(fromBase64(message.update));
    this.#options.onStatus?.();
  }

  #entries(unsent: readonly Unsent[] = this.#log.waiting()): Entry[] {
    return [...this.#document.entries(), ...unsent.map(({ entry }) => entry)];
  }

  #sync(since?: number): void {
    this.#link = 'syncing';
    this.#options.send({ type: 'sync', session: this.session.owner, since });
  }

  #startOver(): void {
    if (this.synced) this.#sync();
    this.#reload();
    this.#options.onStatus?.();
  }

  #reload(): void {
    const entries = this.#entries();
    this.#fetchBases(entries);
    this.session.load(entries);
    this.#listRefused();
  }

  #listRefused(): void {
    const isHolding = this.#log.held().length > 0;
    this.#refused = isHolding
      ? this.#log.refusedEdits(this.session.fold, this.session.foldOf(this.#entries(this.#log.all())))
      : [];
  }

  /** `reasons` are by entry. */
  #refuse(reasons: ReadonlyMap<string, string>): void {
    if (reasons.size === 0) return;
    this.#log.refuse(reasons, this.session.foldOf(this.#entries(this.#log.all())), this.#layers);
    this.#reload();
  }

  /** Entries of its own that come back in their order are in the fold already. Anything else goes in front of those. */
  #arrive(update: Uint8Array): void {
    const { appended } = this.#document.apply(update);
    let isInOrder = appended !== null;
    for (const entry of appended ?? this.#document.entries()) {
      if (this.#arrived.has(entry.id)) continue;
      const next = this.#log.find(({ entry: { id }, refusal }) => refusal === undefined && !this.#arrived.has(id));
      isInOrder &&= next === undefined || next.entry.id === entry.id;
      this.#arrived.add(entry.id);
    }
    if (!appended || !isInOrder) {
      this.#reload();
      return;
    }
    const fresh = appended.filter(({ id }) => !this.session.fold.has(id));
    if (fresh.length === 0) return;
    this.#fetchBases(fresh);
    this.session.add(fresh);
  }

  #rebuild({ generation, since, update }: SessionMessage & { type: 'state' }): void {
    const oldest = this.#log
      .all()
      .reduce((least, unsent) => Math.min(least, unsent.generation || generation), generation);
    // The closed generations hold what late entries were made on, and tell if one arrived although its ack did not.
    if (oldest < (since ?? generation)) {
      this.#sync(oldest);
      return;
    }
    this.#generation = generation;
    this.#document = new SessionDocument([fromBase64(update)]);
    this.#arrived = new Set(this.#document.entries().flatMap(idsIn));
    // The server has brought the past into this generation, but for a viewer only if they made an edit in it.
    const hasPast = this.#options.writer?.().access.role !== 'viewer';
    for (const unsent of this.#log.all()) {
      if (this.#arrived.has(unsent.entry.id)) this.#log.forget(unsent.entry.id);
      else if (unsent.generation !== generation && (hasPast || unsent.generation === 0))
        this.#log.keep({ ...unsent, generation });
    }
    this.session.bases.keepFor(this.#entries(this.#log.all()));
    this.#reload();
    this.#holdBackRefusable();
    if (this.#refused.length === 0) this.forgetRefused();
    this.#link = 'synced';
    this.#inFlight = new Set();
    this.#queued = this.#log.waiting().map(({ entry }) => entry.id);
    this.#sendQueued();
  }

  /** The server would take the first edits of a backlog before it came to one that it refuses, and so break up a group. */
  #holdBackRefusable(): void {
    const writer = this.#options.writer?.();
    if (!writer) return;
    const { index } = this.session.fold;
    const reasons = this.#log.waiting().flatMap(({ entry }): [string, string][] => {
      const edit = entry.type === 'redo' || entry.type === 'restore' ? index.get(entry.edit) : entry;
      const refusal = edit?.type === 'edit' && editRefusal(edit, writer, index.adderOf);
      return refusal ? [[entry.id, refusal.reason]] : [];
    });
    this.#refuse(new Map(reasons));
  }

  #append(entry: ClientEntry): void {
    this.#log.keep({ session: this.session.owner, generation: this.#generation, entry });
    this.#enter(entry);
    this.#options.onStatus?.();
  }

  #enter(entry: ClientEntry): void {
    this.#fetchBases([entry]);
    this.#queued.push(entry.id);
    this.session.add([entry]);
    this.#sendQueued();
  }

  #sendQueued(): void {
    while (this.synced && this.#inFlight.size < MOST_IN_FLIGHT && this.#queued.length > 0) {
      const unsent = this.#log.get(this.#queued.shift() as string);
      if (!unsent || unsent.refusal !== undefined) continue;
      const { id } = unsent.entry;
      const update = toBase64(new SessionDocument().updateFor(unsent.entry));
      // The server would close the socket over it, again after each reconnection.
      if (update.length > (this.#options.mostUpdateLength?.() ?? Infinity)) {
        this.#refuse(new Map([[id, refuse('too_large.entry').reason]]));
        continue;
      }
      // The tab that made it may never have been online. It has to know where to look for the entry, or it sends it again.
      if (unsent.generation === 0) this.#log.keep({ ...unsent, generation: this.#generation });
      this.#inFlight.add(id);
      this.#options.send({
        type: 'update',
        session: this.session.owner,
        generation: this.#generation,
        entry: id,
        update,
      });
    }
  }

  #fetchBases(entries: readonly Entry[]): void {
    const { bases } = this.session;
    const missing = bases.missing(entries);
    if (missing.length === 0) return;
    const loaded = this.#options.loadBases(missing);
    const late = missing.filter((ref) => !bases.get(ref));
    const loading = loaded.then(() => late.length > 0 && this.session.basesArrived(late, () => this.#entries()));
    this.#basesLoading = Promise.allSettled([this.#basesLoading, loading]);
  }
}

function idsIn(entry: Entry): string[] {
  return entry.type === 'past' ? [entry.id, ...entry.others, ...entry.edits.map(({ id }) => id)] : [entry.id];
}
