import type { ClientMessage, ServerMessage } from '@metes/api/live';
import type { Writer } from '@metes/buffer';
import { type ClientEntry, newestCommitIn, parseClientEntry, SessionDocument } from '@metes/buffer';
import { hasRole } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { inTransaction } from '../db/transaction.ts';
import { EntryRights } from '../sessions/entry-rights.ts';
import { noteLateSteps } from '../sessions/late-undo.ts';
import { appendUpdates, hasEditedIn, type Progress, readUpdatesAfter, type SessionRow } from '../sessions/store.ts';
import { lockSession, recallPast, settleSession } from '../sessions/stored-session.ts';
import { readHead } from '../store/log.ts';
import type { Link } from './link.ts';
import type { Relayed } from './relay.ts';
import type { RoomServices } from './room-services.ts';

const LONGEST_RELAYED_UPDATE = 64 * 1024;

function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
}

/**
 * One process's copy of an edit session. It holds only what is stored, in the stored order, so it can always be
 * brought up to date from the database. Its work runs in turn.
 */
export class LiveSession {
  readonly #services: RoomServices;
  readonly #project: string;
  readonly #row: Pick<SessionRow, 'id' | 'owner'>;
  readonly #broadcast: (message: ServerMessage) => void;
  #queue: Promise<unknown> = Promise.resolve();
  #generation = 0;
  #document = new SessionDocument();
  #rights: EntryRights;
  /** The generation that last got the past, and from which one on. */
  #recalled = { generation: 0, since: 0 };
  /** Sockets whose entry was refused. What they sent after it may depend on it, so that waits for their next sync. */
  readonly #halted = new WeakSet<Link>();
  /** The project's newest commit, as last read. */
  #head = 0;
  #bytes = 0;
  #state: string | undefined;

  constructor(services: RoomServices, project: string, row: SessionRow, broadcast: (message: ServerMessage) => void) {
    this.#services = services;
    this.#project = project;
    this.#row = row;
    this.#broadcast = broadcast;
    this.#rights = new EntryRights(row.owner);
  }

  get empty(): boolean {
    return this.#document.length === 0;
  }

  /** Reads and passes on what other processes, or the server itself, have stored. */
  catchUp(stored?: Progress): Promise<void> {
    return this.#inTurn(async () => (stored && !this.#isBehind(stored) ? undefined : this.#catchUp()));
  }

  relayed({ generation, position, update }: Relayed & { type: 'stored' }): Promise<void> {
    return this.#inTurn(async () => {
      const isNext = generation === this.#generation && position === this.#document.length + 1;
      if (isNext && update !== undefined) this.#pass(Buffer.from(update, 'base64'));
      else if (this.#isBehind({ generation, length: position })) await this.#catchUp();
    });
  }

  sync(link: Link, since: number | undefined, { access }: Writer): Promise<void> {
    return this.#inTurn(async () => {
      this.#halted.delete(link);
      if (this.#generation === 0) await this.#catchUp();
      if (since !== undefined && (await this.#mayRecall(access, since))) await this.#recall(since);
      link.send({ ...this.#stateMessage(), since });
    });
  }

  /** An update for a closed generation gets no answer: the new state is on its way, and makes the client send again. */
  update(link: Link, message: ClientMessage & { type: 'update' }, writer: Writer): Promise<void> {
    return this.#inTurn(async () => {
      const { session, generation } = message;
      if (generation > this.#generation) await this.#catchUp();
      if (generation !== this.#generation) return;
      const entry = this.#halted.has(link) ? refuse('out_of_step') : this.#read(message);
      const outcome = isRefusal(entry) ? entry : await this.#store(entry, generation, writer);
      if (isRefusal(outcome)) {
        this.#halted.add(link);
        link.send({ type: 'refused', session, entry: message.entry, code: outcome.code, detail: outcome.reason });
      } else if (outcome === 'stored') link.send({ type: 'ack', session, entry: message.entry });
      if (outcome !== 'stored' || isRefusal(entry) || entry.type !== 'discard') return;
      await inTransaction(this.#services.db, async (tx) =>
        settleSession(tx, await lockSession(tx, writer.access, session)),
      );
      await this.#catchUp();
    });
  }

  async idle(): Promise<void> {
    await this.#queue;
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => {});
    return done;
  }

  /** Someone who has become a viewer can still take back what they made, and needs its past for that. */
  async #mayRecall({ role, username }: Writer['access'], since: number): Promise<boolean> {
    if (hasRole(role, 'contributor')) return true;
    return hasEditedIn(this.#services.db, this.#row.id, username, since, this.#generation - 1);
  }

  /** Each recall adds to the session, so a client that keeps reconnecting must not cause one each time. */
  async #recall(since: number): Promise<void> {
    while (this.#recalled.generation !== this.#generation || this.#recalled.since > since) {
      const generation = await inTransaction(this.#services.db, (tx) =>
        recallPast(tx, this.#project, this.#row.owner, since),
      );
      this.#recalled = { generation, since };
      await this.#catchUp();
    }
  }

  #isBehind({ generation, length }: Progress): boolean {
    return generation === this.#generation ? length > this.#document.length : generation > this.#generation;
  }

  #read({ update, entry: id }: ClientMessage & { type: 'update' }): ClientEntry | Refusal {
    const found = this.#document.inspect(Buffer.from(update, 'base64'));
    const entry = isRefusal(found) ? found : parseClientEntry(found.value);
    return isRefusal(entry) || entry.id === id ? entry : refuse('malformed.other_entry');
  }

  async #judge(entry: ClientEntry, bytes: number, writer: Writer): Promise<Refusal | null> {
    const refusal = this.#rights.refusal(entry, writer);
    if (refusal) return refusal;
    const commit = newestCommitIn(entry);
    if (commit > this.#head) this.#head = await readHead(this.#services.db, this.#project);
    if (commit > this.#head) return refuse('gone.version', { commit });
    // The slack lets a full session still be emptied.
    const mostBytes = this.#services.limits.maxSessionBytes * (entry.type === 'edit' ? 1 : 1.1);
    return this.#bytes + bytes > mostBytes ? refuse('too_large.session') : null;
  }

  /** After all that is stored, however early its author made it. Another process may get there first, and it is then judged again. */
  async #store(entry: ClientEntry, generation: number, writer: Writer): Promise<'stored' | 'closed' | Refusal> {
    const { db, relay } = this.#services;
    const session = this.#row.owner;
    while (generation === this.#generation) {
      if (this.#rights.has(entry, writer)) return 'stored';
      const { length } = this.#document;
      const content = this.#document.updateFor(entry);
      const refusal = await this.#judge(entry, content.length, writer);
      if (refusal) {
        await this.#catchUp();
        if (generation === this.#generation && length === this.#document.length) return refusal;
        continue;
      }
      const late = this.#rights.savedEditsIn(entry);
      if (late.length > 0) await inTransaction(db, (tx) => noteLateSteps(tx, writer.access, session, entry, late));
      if (await this.#passAndStore(content)) {
        const update = content.length > LONGEST_RELAYED_UPDATE ? undefined : toBase64(content);
        relay.publish(this.#project, { type: 'stored', session, generation, position: length + 1, update });
        return 'stored';
      }
      await this.#catchUp();
    }
    return 'closed';
  }

  /** Teammates here need not wait for the disk. What they build on it is stored after it, in this same queue. */
  async #passAndStore(content: Uint8Array): Promise<boolean> {
    const generation = this.#generation;
    this.#broadcast({ type: 'update', session: this.#row.owner, generation, update: toBase64(content) });
    let isStored = false;
    try {
      isStored = await appendUpdates(this.#services.db, this.#row.id, { generation, length: this.#document.length }, [
        content,
      ]);
    } finally {
      if (isStored) this.#apply(content);
      else this.#broadcast(this.#stateMessage());
    }
    return isStored;
  }

  async #catchUp(): Promise<void> {
    const seen = { generation: this.#generation, length: this.#document.length };
    const { generation, updates } = await readUpdatesAfter(this.#services.db, this.#row.id, seen);
    // Clients must hear of a commit before they hear that its edits were saved.
    if (updates.length > 0) await this.#services.feed.flush(this.#project);
    for (const update of updates) if (update.generation === seen.generation) this.#pass(update.content);
    if (generation === seen.generation) return;
    this.#generation = generation;
    this.#document = new SessionDocument();
    this.#rights = new EntryRights(this.#row.owner);
    this.#bytes = 0;
    this.#state = undefined;
    for (const update of updates) if (update.generation === generation) this.#apply(update.content);
    if (seen.generation > 0 || this.#document.length > 0) this.#broadcast(this.#stateMessage());
  }

  #pass(content: Uint8Array): void {
    this.#apply(content);
    this.#broadcast({
      type: 'update',
      session: this.#row.owner,
      generation: this.#generation,
      update: toBase64(content),
    });
  }

  #apply(content: Uint8Array): void {
    for (const entry of this.#document.apply(content).appended ?? this.#document.entries()) this.#rights.note(entry);
    this.#bytes += content.length;
    this.#state = undefined;
  }

  #stateMessage(): ServerMessage & { type: 'state' } {
    this.#state ??= toBase64(this.#document.encode());
    return { type: 'state', session: this.#row.owner, generation: this.#generation, update: this.#state };
  }
}
