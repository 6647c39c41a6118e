import type { Peer, ServerMessage } from '@metes/api/live';
import { computed, type ReadonlySignal, signal } from '@preact/signals';

/** The other open tabs of this project. */
export class Peers {
  /** Changes with every move of any cursor. */
  readonly all = signal<ReadonlyMap<string, Peer>>(new Map());
  /** The same, but changing only when someone comes, goes or starts on something else. */
  readonly roster: ReadonlySignal<readonly Peer[]>;
  #self = '';

  constructor() {
    const summary = computed(() =>
      JSON.stringify([...this.all.value.values()].map(({ id, presence }) => [id, presence.session, presence.editing])),
    );
    this.roster = computed(() => (summary.value ? [...this.all.peek().values()] : []));
  }

  receive(message: ServerMessage & { type: 'hello' | 'presence' }): void {
    if (message.type === 'hello') this.#self = message.peer;
    const all = new Map(message.type === 'hello' ? [] : this.all.peek());
    for (const peer of message.peers) {
      all.set(peer.id, { ...peer, presence: { ...all.get(peer.id)?.presence, ...peer.presence } });
    }
    for (const id of [this.#self, ...(message.type === 'presence' ? message.left : [])]) all.delete(id);
    if (all.size + this.all.peek().size > 0) this.all.value = all;
  }

  clear(): void {
    this.all.value = new Map();
  }
}
