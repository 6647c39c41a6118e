import type { ClientMessage, CommitNotice, ServerMessage } from '@metes/api/live';
import { PART_BYTES, PartJoiner, toParts } from '@metes/api/message-parts';
import { USER_HEADER } from '@metes/api/user-header';
import { signal } from '@preact/signals';
import { abandonRequests, url } from './http.ts';

const PING_MS = 4000;
/** A cut cable closes nothing, so silence is the only sign of it. */
const SILENCE_MS = 11_000;
const LONGEST_RETRY_MS = 5000;

interface ConnectionHandlers {
  /** Called for one message at a time, in order. If it fails, the connection starts over. */
  receive(message: ServerMessage): void | Promise<void>;
  /** In its turn like `receive`, with all the commits that came while it waited, so that a flood of them piles nothing up. */
  commits(notices: readonly CommitNotice[]): Promise<void>;
  /** Called at once, since cursors must not wait behind a slow read. */
  presence(message: ServerMessage & { type: 'hello' | 'presence' }): void;
  lost(code?: number): void;
}

/** A project's socket, which keeps reconnecting until it is closed. */
export class Connection {
  readonly state = signal<'connecting' | 'online' | 'offline'>('connecting');
  maxMessageBytes = Number.POSITIVE_INFINITY;
  readonly #url: string;
  readonly #handlers: ConnectionHandlers;
  readonly #lifetime = new AbortController();
  #socket: WebSocket | null = null;
  #queue: Promise<void> = Promise.resolve();
  #waitingCommits: CommitNotice[] = [];
  #failures = 0;
  #timer = 0;
  #askedAt: number | null = null;

  constructor(project: string, user: string, handlers: ConnectionHandlers) {
    const query = new URLSearchParams({ parts: '', [USER_HEADER]: user });
    this.#url = `${location.origin.replace('http', 'ws')}${url`/api/projects/${project}/live`}?${query}`;
    this.#handlers = handlers;
  }

  start(): void {
    const { signal } = this.#lifetime;
    addEventListener('online', () => this.#socket || this.#connect(), { signal });
    // A server on this very machine stays in reach, and the retry finds that out.
    addEventListener('offline', () => this.#drop(), { signal });
    this.#connect();
  }

  close(): void {
    this.#lifetime.abort();
    this.#drop();
  }

  send(message: ClientMessage): void {
    if (this.#socket?.readyState !== WebSocket.OPEN) return;
    const text = JSON.stringify(message);
    const frames = text.length > PART_BYTES ? toParts(new TextEncoder().encode(text)) : [text];
    for (const frame of frames) this.#socket.send(frame);
  }

  /** Settles once the messages that have arrived so far are handled. */
  idle(): Promise<void> {
    return this.#queue;
  }

  #connect(): void {
    const socket = new WebSocket(this.#url);
    this.#socket = socket;
    this.#askedAt = null;
    const joiner = new PartJoiner();
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }): void => {
      this.#askedAt = null;
      const whole = typeof data === 'string' ? data : joiner.add(new Uint8Array(data));
      if (whole) this.#receive(socket, JSON.parse(typeof whole === 'string' ? whole : new TextDecoder().decode(whole)));
    };
    socket.onclose = ({ code }) => this.#drop(code);
    clearTimeout(this.#timer);
    this.#timer = setInterval(() => this.#checkPulse(), PING_MS);
  }

  #receive(socket: WebSocket, message: ServerMessage): void {
    if (message.type === 'hello') this.maxMessageBytes = message.maxMessageBytes;
    if (message.type === 'hello' || message.type === 'presence') this.#handlers.presence(message);
    if (message.type === 'presence' || message.type === 'pong') return;
    if (message.type === 'commit' && this.#waitingCommits.push(message) > 1) return;
    // A later commit may concern a layer that these bring, so it must not be loaded ahead of them.
    if (message.type === 'hello' || message.type === 'project') this.#waitingCommits = [];
    const commits = this.#waitingCommits;
    const handle = async (): Promise<void> => {
      if (socket !== this.#socket) return;
      await (message.type === 'commit' ? this.#handlers.commits(commits.splice(0)) : this.#handlers.receive(message));
      if (socket !== this.#socket || message.type !== 'hello') return;
      this.#failures = 0;
      this.state.value = 'online';
    };
    this.#queue = this.#queue.then(handle).catch(() => void (socket === this.#socket && this.#drop()));
  }

  #checkPulse(): void {
    this.#askedAt ??= performance.now();
    // Each failure doubles the patience, so that a server that is slow to greet is reached in the end.
    const isOpen = this.#socket?.readyState === WebSocket.OPEN;
    if (performance.now() - this.#askedAt < SILENCE_MS * (isOpen ? 2 ** Math.min(this.#failures, 4) : 1)) {
      this.send({ type: 'ping' });
      return;
    }
    this.#drop();
    // Requests on the same dead line would hang, and hold up the messages of the next socket.
    abandonRequests();
  }

  #drop(code?: number): void {
    if (this.#socket) Object.assign(this.#socket, { onmessage: null, onclose: null }).close();
    this.#socket = null;
    clearTimeout(this.#timer);
    if (this.#lifetime.signal.aborted) return;
    const delayMs = Math.min(LONGEST_RETRY_MS, 250 * 2 ** this.#failures++) * (0.5 + Math.random() / 2);
    this.#timer = setTimeout(() => this.#connect(), delayMs);
    this.state.value = 'offline';
    this.#handlers.lost(code);
  }
}
