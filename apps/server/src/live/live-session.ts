import type { ClientMessage, ServerMessage } from '@metes/api/live';
import { type ClientEntry, parseClientEntry, SessionDocument } from '@metes/buffer';
import { hasRole } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { inTransaction } from '../db/transaction.ts';
import { EntryRights, type Writer } from '../sessions/entry-rights.ts';
import { appendUpdate, type Progress, readUpdatesAfter, type SessionRow } from '../sessions/store.ts';
import { lockSession, recallPast, settleSession } from '../sessions/stored-session.ts';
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
      if (this.#generation === 0) await this.#catchUp();
      if (since !== undefined && hasRole(access.role, 'contributor')) await this.#recall(since);
      link.send({ ...this.#stateMessage(), since });
    });
  }

  /** An update for a closed generation gets no answer: the new state is on its way, and makes the client send again. */
  update(link: Link, message: ClientMessage & { type: 'update' }, writer: Writer): Promise<void> {
    return this.#inTurn(async () => {
      const { session, generation, update } = message;
      const content = Buffer.from(update, 'base64');
      let entry = this.#judge(content, message.entry, writer);
      if (generation > this.#generation || (isRefusal(entry) && entry.code === 'out_of_step')) {
        await this.#catchUp();
        entry = this.#judge(content, message.entry, writer);
      }
      if (generation !== this.#generation) return;
      if (isRefusal(entry)) {
        link.send({ type: 'refused', session, entry: message.entry, code: entry.code, detail: entry.reason });
        return;
      }
      // Teammates here need not wait for the disk. What they build on it is stored after it, in this same queue.
      this.#broadcast({ type: 'update', session, generation, update: toBase64(content) });
      const position = await appendUpdate(this.#services.db, this.#row.id, { generation, content }).catch((error) => {
        this.#broadcast(this.#stateMessage());
        throw error;
      });
      if (position === this.#document.length + 1) this.#apply(content);
      else await this.#catchUp();
      if (position === null) return;
      link.send({ type: 'ack', session, entry: entry.id });
      const relayed = content.length > LONGEST_RELAYED_UPDATE ? undefined : toBase64(content);
      this.#services.relay.publish(this.#project, { type: 'stored', session, generation, position, update: relayed });
      if (entry.type !== 'discard') return;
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

  #judge(content: Uint8Array, id: string, writer: Writer): ClientEntry | Refusal {
    const found = this.#document.inspect(content);
    const entry = isRefusal(found) ? found : parseClientEntry(found.value);
    if (isRefusal(entry)) return entry;
    if (entry.id !== id) return refuse('malformed.other_entry');
    // The slack lets a full session still be emptied.
    const mostBytes = this.#services.limits.maxSessionBytes * (entry.type === 'edit' ? 1 : 1.1);
    const full = this.#bytes + content.length > mostBytes;
    return this.#rights.refusal(entry, writer) ?? (full ? refuse('too_large.session') : entry);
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
