import type { ClientMessage, ServerMessage } from '@metes/api/live';
import { refuse } from '@metes/refusals';
import type { ServerEvent } from '../db/events.ts';
import { guardedBy } from '../db/guarded-driver.ts';
import { openSession, readSessions, type SessionRow } from '../sessions/store.ts';
import type { Following } from '../store/feed.ts';
import { CLOSE_FAILED, CLOSE_GOING_AWAY, Frame, type Link } from './link.ts';
import { LiveSession } from './live-session.ts';
import type { Relayed } from './relay.ts';
import { RoomPresence } from './room-presence.ts';
import { RoomRights } from './room-rights.ts';
import type { RoomServices } from './room-services.ts';

/** Sessions are compared with the database this often, which is how edits travel between processes without Redis. */
const TICK_MS = 1000;
const TICKS_PER_ROLL_CALL = 4;
const TICKS_PER_PULSE = 30;

/** The sockets of one project in this process. */
export class Room {
  readonly #services: RoomServices;
  readonly #project: string;
  readonly #links = new Set<Link>();
  readonly #greeted = new Set<Link>();
  readonly #sessions = new Map<string, LiveSession>();
  readonly #rights: RoomRights;
  readonly #presence: RoomPresence;
  readonly #following: Promise<Following>;
  readonly #stopRelay: () => void;
  readonly #ticker: NodeJS.Timeout;
  #head = 0;
  #ticks = 0;
  #comparing = false;

  constructor(services: RoomServices, project: string) {
    const { relay, feed } = services;
    this.#services = services;
    this.#project = project;
    this.#rights = new RoomRights(services, project);
    this.#presence = new RoomPresence(this.#broadcast, (message) => relay.publish(project, message));
    this.#stopRelay = relay.subscribe(project, (message) => void this.#relayed(message).catch(services.logError));
    this.#ticker = setInterval(() => this.#tick(), TICK_MS);
    this.#following = feed.follow(project, ({ commit, author, outside, layers }) => {
      this.#head = commit;
      this.#broadcast({ type: 'commit', commit, author, outside, layers });
    });
  }

  get size(): number {
    return this.#links.size;
  }

  join(link: Link, onEmpty: () => void): void {
    this.#links.add(link);
    const greeting = this.#greet(link).catch((error) => this.#fail(link, error));
    // Messages are handed on in the order in which they came, however long each waits for rights or a session.
    let handedOn: Promise<unknown> = greeting;
    const handle = async (message: ClientMessage): Promise<void> => {
      const handing = handedOn.then(() => this.#handOn(link, message));
      handedOn = handing.catch(() => {});
      await handing.then(({ done }) => done).catch((error) => this.#fail(link, error));
    };
    link.listen(handle, () => {
      this.#links.delete(link);
      this.#greeted.delete(link);
      this.#presence.remove(link.id);
      if (this.#links.size === 0) onEmpty();
    });
  }

  async catchUp(owner?: string): Promise<void> {
    const rows = await readSessions(this.#services.db, this.#project, owner);
    const wanted = rows.filter((row) => row.length > 0 || this.#sessions.has(row.owner));
    await Promise.all(wanted.map((row) => this.#session(row).catchUp(row)));
  }

  /** Those that the event may have changed. They are read again on next use. */
  forgetRights(event: ServerEvent): void {
    const { type } = event;
    if ('project' in event && event.project !== this.#project) return;
    if (type === 'layers' || type === 'settings' || type === 'resync') this.#rights.forgetLayers();
    if (type === 'members' || type === 'tokens' || type === 'deleted' || type === 'resync') {
      for (const link of this.#linksHearing(event)) this.#rights.forgetRole(link);
    }
  }

  async hear(event: ServerEvent): Promise<void> {
    const { type } = event;
    if (type === 'commit' || type === 'outside' || ('project' in event && event.project !== this.#project)) return;
    if (type === 'sessions') return this.catchUp();
    this.forgetRights(event);
    const links = this.#linksHearing(event);
    for (const link of links.filter((each) => this.#greeted.has(each))) {
      if (type !== 'notices') link.send({ type: 'project' });
      if (type === 'notices' || type === 'resync') link.send({ type: 'notices' });
    }
    await Promise.all(links.map((link) => this.#rights.of(link).catch((error) => this.#fail(link, error))));
  }

  /** Updates that have arrived are stored and acknowledged first. */
  async close(): Promise<void> {
    clearInterval(this.#ticker);
    await Promise.all([...this.#sessions.values()].map((session) => session.idle()));
    for (const link of this.#links) {
      link.close(CLOSE_GOING_AWAY, 'The server is stopping.');
      this.#presence.remove(link.id);
    }
    this.#presence.flush();
    this.#stopRelay();
    await this.#following.then(
      ({ stop }) => stop(),
      () => {},
    );
  }

  #linksHearing(event: ServerEvent): Link[] {
    return [...this.#links].filter(({ caller }) => !('userId' in event) || caller.user.id === event.userId);
  }

  readonly #broadcast = (message: ServerMessage): void => {
    const frame = new Frame(message);
    for (const link of this.#greeted) link.send(frame);
  };

  async #greet(link: Link): Promise<void> {
    const { head } = await this.#following;
    await this.#services.feed.flush(this.#project);
    await this.catchUp();
    if (!(await this.#rights.of(link)) || !link.open) return;
    const commit = Math.max(head, this.#head);
    const peers = this.#presence.all();
    const sessions = [...this.#sessions].flatMap(([owner, session]) => (session.empty ? [] : owner));
    link.send({
      type: 'hello',
      peer: link.id,
      commit,
      sessions,
      peers,
      maxMessageBytes: this.#services.limits.maxMessageBytes,
    });
    this.#greeted.add(link);
    this.#presence.set(link.id, link.caller.user.username, {});
  }

  async #handOn(link: Link, message: ClientMessage): Promise<{ done?: Promise<void> }> {
    const writer = link.open ? await this.#rights.of(link) : null;
    if (!writer) return {};
    if (message.type === 'ping') link.send({ type: 'pong' });
    else if (message.type === 'presence') {
      if (this.#greeted.has(link)) this.#presence.set(link.id, writer.access.username, message.presence);
    } else {
      const session = this.#sessions.get(message.session) ?? (await this.#open(message.session));
      if (session)
        return {
          done: guardedBy(writer.actor, () =>
            message.type === 'sync' ? session.sync(link, message.since, writer) : session.update(link, message, writer),
          ),
        };
      const { code, reason } = refuse('not_found.session', { owner: message.session });
      link.send({ type: 'error', code, detail: reason });
    }
    return {};
  }

  async #open(owner: string): Promise<LiveSession | undefined> {
    const row = owner.includes('\0') ? undefined : await openSession(this.#services.db, this.#project, owner);
    return row && this.#session(row);
  }

  #session(row: SessionRow): LiveSession {
    const session =
      this.#sessions.get(row.owner) ?? new LiveSession(this.#services, this.#project, row, this.#broadcast);
    this.#sessions.set(row.owner, session);
    return session;
  }

  async #relayed(message: Relayed): Promise<void> {
    if (message.type === 'presence') this.#presence.receive(message);
    else if (message.type === 'hail') this.#presence.rollCall();
    else await (this.#sessions.get(message.session)?.relayed(message) ?? this.catchUp(message.session));
  }

  #tick(): void {
    this.#ticks++;
    if (this.#ticks % TICKS_PER_ROLL_CALL === 0) this.#presence.rollCall();
    if (this.#ticks % TICKS_PER_PULSE === 0) for (const link of this.#links) link.checkPulse();
    if (this.#comparing) return;
    this.#comparing = true;
    // While the database is away, clients should show that they are offline.
    this.catchUp()
      .catch((error) => this.#fail(null, error))
      .finally(() => {
        this.#comparing = false;
      });
  }

  /** The client keeps whatever was not acknowledged, and sends it again once it is back. */
  #fail(link: Link | null, error: unknown): void {
    const open = [...(link ? [link] : this.#links)].filter((each) => each.open);
    if (open.length > 0) this.#services.logError(error);
    for (const each of open) each.close(CLOSE_FAILED, 'The server failed. Connect again.');
  }
}
