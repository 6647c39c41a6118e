import type { ClientEntry, EditEntry, Entry, StoredChange } from '@metes/buffer';
import { type Access, type Change, changeRefusal, featureKey, type Layer, mayManageSession } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';

export interface Writer {
  readonly access: Access;
  readonly layers: ReadonlyMap<string, Layer>;
}

/** Only what rights depend on: whether it names the geometry, and whether it names fields. */
function outline(change: StoredChange): Change {
  const { layer, id } = change;
  if (change.op !== 'update') return { op: change.op, layer, id, geometry: null, properties: {} };
  const properties = Object.fromEntries(change.fields.map(([name]) => [name, null]));
  return { op: 'update', layer, id, properties, geometry: change.geometry ? null : undefined };
}

/** Judges what clients add to one generation of a session, from what it already holds. */
export class EntryRights {
  readonly #owner: string;
  readonly #authors = new Map<string, string>();
  readonly #edits = new Map<string, EditEntry>();
  readonly #savedDrafts = new Set<string>();

  constructor(owner: string) {
    this.#owner = owner;
  }

  note(entry: Entry): void {
    this.#authors.set(entry.id, entry.author);
    if (entry.type === 'edit') this.#edits.set(entry.id, this.#edits.get(entry.id) ?? entry);
    if (entry.type === 'past') for (const edit of entry.edits) this.note(edit);
    if ('keys' in entry) for (const [layer, draft] of entry.keys) this.#savedDrafts.add(featureKey(layer, draft));
  }

  /** Whoever has lost their rights can still take back what they made. */
  refusal(entry: ClientEntry, writer: Writer): Refusal | null {
    const { username } = writer.access;
    if (entry.author !== username || (this.#authors.get(entry.id) ?? username) !== username) {
      return refuse('forbidden.impersonation');
    }
    if (entry.type === 'edit') return this.#editRefusal(entry, writer);

    if (entry.type === 'discard' && entry.anyAuthor && !mayManageSession(writer.access, this.#owner)) {
      return refuse('forbidden.discard_others');
    }
    const named = (entry.type === 'discard' ? entry.edits : [entry.edit]).flatMap((id) => this.#edits.get(id) ?? []);
    const [first] = named.filter(({ author }) => author === username || (entry.type === 'discard' && entry.anyAuthor));
    if (!first) return refuse('forbidden.not_your_edit');
    return entry.type === 'redo' || entry.type === 'restore' ? this.#editRefusal(first, writer) : null;
  }

  #editRefusal({ changes }: EditEntry, { access, layers }: Writer): Refusal | null {
    for (const change of changes) {
      const layer = layers.get(change.layer);
      if (!layer) return refuse('not_found.layer', { layer: change.layer });
      const isSaved =
        change.op !== 'insert' &&
        (change.version !== null || this.#savedDrafts.has(featureKey(change.layer, change.id)));
      const refusal = changeRefusal(access, layer, outline(change), isSaved);
      if (refusal) return refusal;
    }
    return null;
  }
}
