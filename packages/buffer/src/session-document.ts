import { type Refusal, refuse } from '@metes/refusals';
import * as Y from 'yjs';
import type { Entry } from './entry.ts';

const LOG = 'entries';

/** What an update did to the list. `appended` is null if something landed before the end. */
interface Arrival {
  readonly appended: readonly Entry[] | null;
}

/** The Yjs document of an edit session: one array that only grows. */
export class SessionDocument {
  readonly #doc = new Y.Doc();
  readonly #log = this.#doc.getArray<Entry>(LOG);

  constructor(updates: readonly Uint8Array[] = []) {
    this.#doc.transact(() => {
      for (const update of updates) Y.applyUpdate(this.#doc, update);
    });
  }

  get length(): number {
    return this.#log.length;
  }

  entries(): Entry[] {
    return this.#log.toArray();
  }

  /** Returns the update to pass on. */
  append(entry: Entry): Uint8Array {
    const before = Y.encodeStateVector(this.#doc);
    this.#log.push([entry]);
    return Y.encodeStateAsUpdate(this.#doc, before);
  }

  apply(update: Uint8Array): Arrival {
    const count = this.#log.length;
    const last = count > 0 ? this.#log.get(count - 1) : undefined;
    Y.applyUpdate(this.#doc, update);
    const atEnd = count === 0 || this.#log.get(count - 1) === last;
    return { appended: atEnd ? this.#log.slice(count) : null };
  }

  encode(): Uint8Array {
    return Y.encodeStateAsUpdate(this.#doc);
  }

  /**
   * The one value that `update` would add, found without applying it, as an update cannot be taken back. Refuses
   * one that deletes, writes elsewhere, or would have to wait for another.
   */
  inspect(update: Uint8Array): { value: unknown } | Refusal {
    const malformed = refuse('malformed.update');
    let decoded: ReturnType<typeof Y.decodeUpdate>;
    try {
      decoded = Y.decodeUpdate(update);
    } catch {
      return malformed;
    }
    const [item] = decoded.structs;
    if (decoded.structs.length !== 1 || decoded.ds.clients.size > 0 || !(item instanceof Y.Item)) return malformed;
    if (!(item.content instanceof Y.ContentAny) || item.length !== 1 || item.parentSub !== null) return malformed;
    const neighbours = [item.origin, item.rightOrigin].filter((id) => id !== null);
    if (item.rightOrigin !== null || (neighbours.length === 0 && (item.parent as unknown) !== LOG)) return malformed;

    const nextClock = (client: number): number => Y.getState(this.#doc.store, client);
    if (item.id.clock !== nextClock(item.id.client) || neighbours.some((id) => id.clock >= nextClock(id.client))) {
      return refuse('out_of_step');
    }
    return { value: item.content.arr[0] };
  }
}
