import { randomUUID } from 'node:crypto';
import type { WebSocket } from '@fastify/websocket';
import { type ClientMessage, clientMessageSchema, type ServerMessage } from '@metes/api/live';
import { CLOSE_TOO_FAST } from '@metes/api/live-limits';
import { PART_BYTES, PartJoiner, toParts } from '@metes/api/message-parts';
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
const CLOSE_TOO_BIG = 1009;
/** While a long message comes in, its sender's pings wait behind it. So it gets a pong this often unasked. */
const PROGRESS_MS = 1000;

interface Caller {
  readonly user: User;
  readonly credentials: Credentials | undefined;
  readonly address: string;
  /** Whether it can take long messages in parts. */
  readonly takesParts: boolean;
}

/** A message that is serialised once, however many sockets get it. */
export class Frame {
  readonly bytes: Buffer;
  readonly session: string | undefined;
  #parts: readonly Uint8Array[] | undefined;

  constructor(message: ServerMessage) {
    this.bytes = Buffer.from(JSON.stringify(message));
    this.session = 'session' in message ? message.session : undefined;
  }

  get parts(): readonly Uint8Array[] {
    this.#parts ??= toParts(this.bytes);
    return this.#parts;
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
  readonly #joiner = new PartJoiner();
  #progressAt = 0;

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
    this.#socket.on('close', onClose).on('message', async (frame: Buffer, isPart: boolean) => {
      this.#heard = true;
      const isFullPart = isPart && frame.length > PART_BYTES;
      if (!this.open || !(isFullPart || this.#withinRate())) return;
      const bytes = isPart ? this.#join(frame) : frame;
      if (!bytes) return;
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
    const frame = message instanceof Frame ? message : new Frame(message);
    const { bytes, session = '' } = frame;
    const backlog = this.#socket.bufferedAmount;
    const beyond = backlog - this.#limits.maxBacklogBytes;
    if (beyond > 0 && beyond > [...this.#excused.values()].reduce((sum, size) => sum + size, 0)) {
      this.#socket.terminate();
      return;
    }
    if (backlog === 0 && this.#excused.size > 0) this.#excused.clear();
    if (bytes.length > MOST_CHATTER_BYTES / 8)
      this.#excused.set(session, Math.max(bytes.length, this.#excused.get(session) ?? 0));
    if (bytes.length <= PART_BYTES || !this.caller.takesParts) this.#socket.send(bytes, { binary: false });
    else for (const part of frame.parts) this.#socket.send(part);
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

  #join(part: Buffer): Buffer | undefined {
    if (this.#joiner.length + part.length - 1 > this.#limits.maxMessageBytes) {
      this.close(CLOSE_TOO_BIG, 'The message is too long.');
      return undefined;
    }
    const whole = this.#joiner.add(part);
    if (whole) return Buffer.from(whole.buffer);
    if (performance.now() - this.#progressAt > PROGRESS_MS) {
      this.#progressAt = performance.now();
      this.send({ type: 'pong' });
    }
    return undefined;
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
