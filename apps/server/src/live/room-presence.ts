import { randomUUID } from 'node:crypto';
import type { Peer, Presence, ServerMessage } from '@metes/api/live';
import type { Relayed } from './relay.ts';

const GATHER_MS = 40;
/** Another process that has been silent for this long is taken to be gone, with its peers. */
const REMOTE_SILENCE_MS = 12_000;

type Report = Relayed & { type: 'presence' };

/** Who is in a project, in this process and in others. Changes go out in batches. */
export class RoomPresence {
  readonly #id = randomUUID();
  readonly #peers = new Map<string, Peer & { readonly room: string }>();
  readonly #heardAt = new Map<string, number>();
  readonly #changed = new Map<string, Peer & { readonly room: string }>();
  readonly #left = new Map<string, string>();
  readonly #broadcast: (message: ServerMessage) => void;
  readonly #publish: (message: Relayed) => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(broadcast: (message: ServerMessage) => void, publish: (message: Relayed) => void) {
    this.#broadcast = broadcast;
    this.#publish = publish;
  }

  all(): Peer[] {
    return [...this.#peers.values()].map(bare);
  }

  set(id: string, user: string, presence: Presence, room: string = this.#id): void {
    for (const peers of [this.#peers, this.#changed]) {
      peers.set(id, { id, user, room, presence: { ...peers.get(id)?.presence, ...presence } });
    }
    this.#left.delete(id);
    this.#timer ??= setTimeout(() => this.flush(), GATHER_MS);
  }

  remove(id: string): void {
    const peer = this.#peers.get(id);
    if (!peer) return;
    this.#peers.delete(id);
    this.#changed.delete(id);
    this.#left.set(id, peer.room);
    this.#timer ??= setTimeout(() => this.flush(), GATHER_MS);
  }

  receive({ room, peers, left, whole }: Report): void {
    this.#heardAt.set(room, performance.now());
    if (whole) this.#keepOnly(room, peers);
    for (const { id, user, presence } of peers) {
      if (!whole || JSON.stringify(presence) !== JSON.stringify(this.#peers.get(id)?.presence))
        this.set(id, user, presence, room);
    }
    for (const id of left) this.remove(id);
  }

  /** Tells the other processes of everyone here, and forgets those of them that have fallen silent. */
  rollCall(): void {
    const peers = [...this.#peers.values()].filter(({ room }) => room === this.#id).map(bare);
    this.#publish({ type: 'presence', room: this.#id, peers, left: [], whole: true });
    for (const [room, heardAt] of this.#heardAt) {
      if (performance.now() - heardAt > REMOTE_SILENCE_MS && this.#heardAt.delete(room)) this.#keepOnly(room, []);
    }
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const changed = [...this.#changed.values()];
    const left = [...this.#left];
    this.#changed.clear();
    this.#left.clear();
    this.#broadcast({ type: 'presence', peers: changed.map(bare), left: left.map(([id]) => id) });
    const own = {
      peers: changed.filter(({ room }) => room === this.#id).map(bare),
      left: left.flatMap(([id, room]) => (room === this.#id ? id : [])),
    };
    if (own.peers.length + own.left.length > 0)
      this.#publish({ type: 'presence', room: this.#id, ...own, whole: false });
  }

  #keepOnly(room: string, peers: readonly Peer[]): void {
    const kept = new Set(peers.map(({ id }) => id));
    for (const peer of this.#peers.values()) if (peer.room === room && !kept.has(peer.id)) this.remove(peer.id);
  }
}

function bare({ id, user, presence }: Peer): Peer {
  return { id, user, presence };
}
