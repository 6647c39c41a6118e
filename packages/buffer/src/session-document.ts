import { type Refusal, refuse } from '@metes/refusals';
import { writeVarUint } from 'lib0/encoding';
import { uint32 } from 'lib0/random';
import * as Y from 'yjs';
import type { Entry } from './entry.ts';
import { packEntry, unpackEntry } from './pack-entry.ts';

const LOG = 'entries';

/** What an update did to the list. `appended` is null if something landed before the end. */
interface Arrival {
  readonly appended: readonly Entry[] | null;
}

/** The Yjs document of an edit session: one array that only grows. */
export class SessionDocument {
  readonly #doc = new Y.Doc();
  readonly #log = this.#doc.getArray<Entry>(LOG);
  /** Not the document's own id, as Yjs takes an update that has that one for a stranger's, and complains. */
  readonly #client = uint32();

  constructor(updates: readonly Uint8Array[] = []) {
    this.#doc.transact(() => {
      for (const update of updates) Y.applyUpdate(this.#doc, update);
    });
  }

  get length(): number {
    return this.#log.length;
  }

  entries(): Entry[] {
    return this.#log.map(unpackEntry);
  }

  /** The update that would add `entry` after all others. The document stays as it is until that is applied. */
  updateFor(entry: Entry): Uint8Array {
    const id = Y.createID(this.#client, Y.getState(this.#doc.store, this.#client));
    const last = this.length > 0 ? Y.createRelativePositionFromTypeIndex(this.#log, this.length - 1).item : null;
    const parent = last ? null : this.#log;
    const encoder = new Y.UpdateEncoderV1();
    // One client with one item, and after it no deletions.
    for (const number of [1, 1, id.client, id.clock]) writeVarUint(encoder.restEncoder, number);
    new Y.Item(id, null, last, null, null, parent, null, new Y.ContentAny([packEntry(entry)])).write(encoder, 0);
    writeVarUint(encoder.restEncoder, 0);
    return encoder.toUint8Array();
  }

  /** Returns the update to pass on. */
  append(entry: Entry): Uint8Array {
    const update = this.updateFor(entry);
    this.apply(update);
    return update;
  }

  apply(update: Uint8Array): Arrival {
    const count = this.#log.length;
    const last = count > 0 ? this.#log.get(count - 1) : undefined;
    Y.applyUpdate(this.#doc, update);
    const atEnd = count === 0 || this.#log.get(count - 1) === last;
    return { appended: atEnd ? this.#log.slice(count).map(unpackEntry) : null };
  }

  encode(): Uint8Array {
    return Y.encodeStateAsUpdate(this.#doc);
  }

  /** The one value that `update` would add. Refuses one that deletes, writes elsewhere, or would have to wait for another. */
  inspect(update: Uint8Array): { value: unknown } | Refusal {
    const malformed = refuse('malformed.update');
    try {
      const { structs, ds } = Y.decodeUpdate(update);
      const [item] = structs;
      if (structs.length !== 1 || ds.clients.size > 0 || !(item instanceof Y.Item)) return malformed;
      if (!(item.content instanceof Y.ContentAny) || item.length !== 1 || item.parentSub !== null) return malformed;
      if (item.rightOrigin !== null || (item.origin === null && (item.parent as unknown) !== LOG)) return malformed;
      const nextClock = (client: number): number => Y.getState(this.#doc.store, client);
      const skipsAhead = item.origin !== null && item.origin.clock >= nextClock(item.origin.client);
      if (item.id.clock !== nextClock(item.id.client) || skipsAhead) return refuse('out_of_step');
      return { value: unpackEntry(item.content.arr[0]) };
    } catch {
      return malformed;
    }
  }
}
