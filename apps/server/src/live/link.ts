import { randomUUID } from 'node:crypto';
import type { WebSocket } from '@fastify/websocket';
import { type ClientMessage, clientMessageSchema, type ServerMessage } from '@metes/api/live';
import { CLOSE_TOO_FAST } from '@metes/api/live-limits';
import type { Credentials } from '../access/credentials.ts';
import type { User } from '../access/users.ts';
import type { Limits } from '../base/limits.ts';

export const CLOSE_GOING_AWAY = 1001;
export const CLOSE_FAILED = 1011;

const BURST_SECONDS = 10;
/** Reading stops while this much waits to be handled, so a fast sender is slowed by TCP and not buffered. */
const MOST_WAITING_BYTES = 4 * 1024 * 1024;
/** Only an update may be longer. Parsing a huge message just to refuse it would stall everyone. */
const MOST_CHATTER_BYTES = 512 * 1024;
const CLOSE_GRACE_MS = 1000;

interface Caller {
  readonly user: User;
  readonly credentials: Credentials | undefined;
  readonly address: string;
}

/** A message that is serialised once, however many sockets get it. */
export class Frame {
  readonly bytes: Buffer;
  readonly session: string | undefined;

  constructor(message: ServerMessage) {
    this.bytes = Buffer.from(JSON.stringify(message));
    this.session = 'session' in message ? message.session : undefined;
  }
}

function parse(bytes: Buffer): ClientMessage | string {
  const update = bytes.length > MOST_CHATTER_BYTES ? /"update":"[^"]*"/.exec(bytes.toString('latin1'))?.[0] : '';
  if (bytes.length - (update?.length ?? 0) > MOST_CHATTER_BYTES) return 'It is too long.';
  try {
    const { data, error } = clientMessageSchema.safeParse(JSON.parse(bytes.toString()));
    return data ?? `${error.issues[0].path.join('.')}: ${error.issues[0].message}.`;
  } catch {
    return 'It is not JSON.';
  }
}

/** One socket, and the limits that keep it from costing the server more than its share. */
export class Link {
  readonly id = randomUUID();
  readonly caller: Caller;
  readonly #socket: WebSocket;
  readonly #limits: Limits;
  /** The longest message of each session since the backlog was last empty. These do not count as backlog. */
  readonly #excused = new Map<string, number>();
  #allowance: number;
  #countedAt = performance.now();
  #waitingBytes = 0;
  #heard = true;

  constructor(socket: WebSocket, caller: Caller, limits: Limits) {
    this.#socket = socket;
    this.caller = caller;
    this.#limits = limits;
    this.#allowance = limits.maxMessagesPerSecond * BURST_SECONDS;
    socket.on('pong', () => {
      this.#heard = true;
    });
  }

  get open(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  /** `handle` must not reject. */
  listen(handle: (message: ClientMessage) => Promise<void>, onClose: () => void): void {
    this.#socket.on('close', onClose).on('message', async (bytes: Buffer) => {
      this.#heard = true;
      if (!this.open || !this.#withinRate()) return;
      const message = parse(bytes);
      if (typeof message === 'string') {
        this.send({ type: 'error', code: 'malformed', detail: `A message was not understood. ${message}` });
        return;
      }
      this.#waitingBytes += bytes.length;
      if (this.#waitingBytes > MOST_WAITING_BYTES) this.#socket.pause();
      await handle(message);
      this.#waitingBytes -= bytes.length;
      if (this.#socket.isPaused && this.#waitingBytes <= MOST_WAITING_BYTES) this.#socket.resume();
    });
  }

  /** Drops a socket that has fallen far behind. Its client reconnects and catches up from the database. */
  send(message: ServerMessage | Frame): void {
    if (!this.open) return;
    const { bytes, session = '' } = message instanceof Frame ? message : new Frame(message);
    const backlog = this.#socket.bufferedAmount;
    const beyond = backlog - this.#limits.maxBacklogBytes;
    if (beyond > 0 && beyond > [...this.#excused.values()].reduce((sum, size) => sum + size, 0)) {
      this.#socket.terminate();
      return;
    }
    if (backlog === 0 && this.#excused.size > 0) this.#excused.clear();
    if (bytes.length > MOST_CHATTER_BYTES / 8)
      this.#excused.set(session, Math.max(bytes.length, this.#excused.get(session) ?? 0));
    this.#socket.send(bytes, { binary: false });
  }

  /** Drops the socket if nothing was heard since the last call. One that is still taking a long message gets time. */
  checkPulse(): void {
    if (!this.#heard && !this.#socket.isPaused && this.#socket.bufferedAmount === 0) this.#socket.terminate();
    else this.#socket.ping();
    this.#heard = false;
  }

  close(code: number, reason: string): void {
    this.#socket.close(code, reason);
    setTimeout(() => this.#socket.terminate(), CLOSE_GRACE_MS).unref();
  }

  #withinRate(): boolean {
    const now = performance.now();
    const perSecond = this.#limits.maxMessagesPerSecond;
    this.#allowance =
      Math.min(perSecond * BURST_SECONDS, this.#allowance + ((now - this.#countedAt) / 1000) * perSecond) - 1;
    this.#countedAt = now;
    if (this.#allowance < 0) this.close(CLOSE_TOO_FAST, `More than ${perSecond} messages a second.`);
    return this.#allowance >= 0;
  }
}
