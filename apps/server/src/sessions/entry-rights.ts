import type { ClientEntry, Entry, Writer } from '@metes/buffer';
import { Bases, EditIndex, editRefusal, editsIn, editsNamedBy } from '@metes/buffer';
import { mayManageSession } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { refuse } from '@metes/refusals';

/** Judges what clients add to one generation of a session, from what it already holds. */
export class EntryRights {
  readonly #owner: string;
  readonly #authors = new Map<string, string>();
  readonly #index = new EditIndex(new Bases());
  readonly #saved = new Set<string>();

  constructor(owner: string) {
    this.#owner = owner;
  }

  note(entry: Entry): void {
    this.#authors.set(entry.id, entry.author);
    for (const edit of editsIn(entry).filter(({ id }) => !this.#index.get(id))) {
      this.#authors.set(edit.id, edit.author);
      this.#index.add(edit);
    }
    if (entry.type !== 'saved' && entry.type !== 'past') return;
    this.#index.addKeys(entry.keys);
    for (const id of entry.type === 'saved' ? entry.edits : entry.saved) this.#saved.add(id);
  }

  /** Two tabs of a browser may both send an entry. */
  has({ id, author }: ClientEntry, { access }: Writer): boolean {
    return author === access.username && this.#authors.get(id) === author;
  }

  /** The saved edits of its own author that an entry is about. */
  savedEditsIn(entry: ClientEntry): string[] {
    return editsNamedBy(entry).filter((id) => this.#saved.has(id) && this.#authors.get(id) === entry.author);
  }

  /** Whoever has lost their rights can still take back what they made. */
  refusal(entry: ClientEntry, writer: Writer): Refusal | null {
    const { username } = writer.access;
    if (entry.author !== username || this.#authors.has(entry.id)) return refuse('forbidden.impersonation');
    if (entry.type === 'edit') return editRefusal(entry, writer, this.#index.adderOf);
    const anyAuthor = 'anyAuthor' in entry && entry.anyAuthor;
    if (anyAuthor && !mayManageSession(writer.access, this.#owner)) return refuse('forbidden.discard_others');
    const named = editsNamedBy(entry).flatMap((id) => this.#index.get(id) ?? []);
    const first = named.find(({ author }) => anyAuthor || author === username);
    if (!first) return refuse('forbidden.not_your_edit');
    return entry.type === 'redo' || entry.type === 'restore' ? editRefusal(first, writer, this.#index.adderOf) : null;
  }
}
