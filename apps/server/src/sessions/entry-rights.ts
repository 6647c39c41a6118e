import type { ClientEntry, EditEntry, Entry, StoredChange } from '@metes/buffer';
import {
  type Change,
  capabilityRefusal,
  changeRefusal,
  featureKey,
  hasRole,
  type Layer,
  type Refusal,
  type Role,
  refuse,
} from '@metes/model';

export interface Writer {
  readonly username: string;
  readonly role: Role;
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
    const { username, role } = writer;
    if (entry.author !== username || (this.#authors.get(entry.id) ?? username) !== username) {
      return refuse('forbidden', 'An entry must bear the name of its sender, and an id of its own.');
    }
    if (entry.type === 'edit') return this.#editRefusal(entry, writer);
    const inCharge = username === this.#owner || hasRole(role, 'admin');
    if (entry.type === 'discard' && entry.anyAuthor && !inCharge) {
      return refuse('forbidden', "Only the session's owner or an admin can discard the edits of others.");
    }
    const named = (entry.type === 'discard' ? entry.edits : [entry.edit]).flatMap((id) => this.#edits.get(id) ?? []);
    const [first] = named.filter(({ author }) => author === username || (entry.type === 'discard' && entry.anyAuthor));
    if (!first) return refuse('forbidden', 'The session holds no such edit of yours.');
    return entry.type === 'redo' || entry.type === 'restore' ? this.#editRefusal(first, writer) : null;
  }

  #editRefusal({ changes }: EditEntry, { role, layers }: Writer): Refusal | null {
    for (const change of changes) {
      const layer = layers.get(change.layer);
      if (!layer) return refuse('not_found', `There is no layer "${change.layer}" in this project.`);
      // Changing a feature that is not saved yet is part of adding it.
      const unsaved =
        change.op !== 'insert' &&
        change.version === null &&
        !this.#savedDrafts.has(featureKey(change.layer, change.id));
      const refusal = unsaved ? capabilityRefusal(role, layer, 'insert') : changeRefusal(role, layer, outline(change));
      if (refusal) return refusal;
    }
    return null;
  }
}
