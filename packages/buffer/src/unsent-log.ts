import type { Layer } from '@metes/model';
import { featureKey, groupBy } from '@metes/model';
import type { ClientEntry, EditEntry } from './entry.ts';
import { editsNamedBy, sourceOf } from './entry.ts';
import type { Fold } from './fold.ts';

/** An entry that the server has not acknowledged. */
export interface Unsent {
  readonly session: string;
  /** The generation that it was made in; 0 if none was known yet. */
  readonly generation: number;
  readonly entry: ClientEntry;
  /** Why it, or an edit that it goes with, was refused. It is kept, and not sent again until `retry`. */
  readonly refusal?: string;
}

/** Storage that outlives the page. It keeps entries in the order in which they were first put. */
export interface Outbox {
  put(unsent: Unsent): void;
  delete(entry: string): void;
}

/** Work that waits in the outbox for its author. */
export interface RefusedEdit {
  readonly entry: EditEntry;
  readonly refusal: string;
}

/** The one edit that an entry makes or steps through. A discard is about no single one. */
function subjectOf({ entry }: Unsent): string | undefined {
  return entry.type === 'discard' || entry.type === 'aside' ? undefined : editsNamedBy(entry)[0];
}

/** The edits that `whole` holds, and those that their geometries were made on. */
function neededEdits(whole: Fold): Set<string> {
  const needed = new Set([...whole.standing.keys(), ...whole.setAside.keys()]);
  for (const id of needed) {
    for (const change of whole.index.get(id)?.changes ?? []) {
      const source = sourceOf(change);
      for (const earlier of source && 'edits' in source ? source.edits : []) needed.add(earlier);
    }
  }
  return needed;
}

/** What edits have to share to stand or fall together: a feature, or a transaction group. */
function tiesOf({ changes }: EditEntry, layers: readonly Layer[]): string[] {
  const groupOf = new Map(layers.map(({ id, transactionGroup }) => [id, transactionGroup]));
  return changes.flatMap(({ layer, id }) => {
    const group = groupOf.get(layer);
    return group ? `group ${group}` : `feature ${featureKey(layer, id)}`;
  });
}

/** One session's part of the outbox: one ordered log of edits, undos and discards. */
export class UnsentLog {
  readonly #items = new Map<string, Unsent>();
  readonly #outbox: Outbox;

  constructor(outbox: Outbox, stored: readonly Unsent[]) {
    this.#outbox = outbox;
    for (const unsent of stored) this.note(unsent);
  }

  get(entry: string): Unsent | undefined {
    return this.#items.get(entry);
  }

  all(): Unsent[] {
    return [...this.#items.values()];
  }

  /** Those on their way to the server. */
  waiting(): Unsent[] {
    return this.all().filter(({ refusal }) => refusal === undefined);
  }

  held(): Unsent[] {
    return this.all().filter(({ refusal }) => refusal !== undefined);
  }

  find(test: (unsent: Unsent) => boolean): Unsent | undefined {
    for (const unsent of this.#items.values()) if (test(unsent)) return unsent;
    return undefined;
  }

  /** Takes what the outbox holds already. */
  note(unsent: Unsent): void {
    this.#items.set(unsent.entry.id, unsent);
  }

  /** Takes note that the outbox no longer holds it. */
  noteGone(entry: string): boolean {
    return this.#items.delete(entry);
  }

  keep(unsent: Unsent): void {
    this.note(unsent);
    this.#outbox.put(unsent);
  }

  forget(entry: string): void {
    if (this.noteGone(entry)) this.#outbox.delete(entry);
  }

  /**
   * Holds refused entries back, with the unsent edits that go with them and the steps through those. `whole` is the session
   * as its author means it, with every entry of this log. An edit that they have taken back there is no work, and is dropped.
   */
  refuse(reasons: ReadonlyMap<string, string>, whole: Fold, layers: readonly Layer[]): void {
    const byEdit = new Map<string, string>();
    for (const [id, reason] of reasons) {
      const unsent = this.#items.get(id);
      const edit = unsent?.entry.type === 'undo' ? undefined : unsent && subjectOf(unsent);
      if (edit === undefined) this.forget(id);
      else byEdit.set(edit, reason);
    }
    const needed = neededEdits(whole);
    this.#spread(byEdit, needed, whole, layers);
    const unsentEdits = new Set(this.#items.keys());
    for (const unsent of this.waiting()) {
      const edit = subjectOf(unsent) ?? '';
      const refusal = byEdit.get(edit);
      // Nothing keeps its author from undoing an edit that the server has.
      if (refusal === undefined || (unsent.entry.type === 'undo' && !unsentEdits.has(edit))) continue;
      if (needed.has(edit)) this.keep({ ...unsent, refusal });
      else this.forget(unsent.entry.id);
    }
  }

  /** The edits that would come back if the server took what is held. */
  refusedEdits(present: Fold, whole: Fold): RefusedEdit[] {
    const reasons = new Map(this.held().map((unsent) => [subjectOf(unsent), unsent.refusal as string]));
    return [...reasons].flatMap(([id = '', refusal]) => {
      const entry = whole.index.get(id);
      const comesBack = whole.standing.has(id) ? !present.standing.has(id) : whole.holds(id) && !present.holds(id);
      return entry && comesBack ? { entry, refusal } : [];
    });
  }

  /** Gives each edit that is tied to a refused one the same reason. */
  #spread(reasons: Map<string, string>, needed: ReadonlySet<string>, whole: Fold, layers: readonly Layer[]): void {
    const tiesOfEdit = (id: string): string[] => {
      const edit = needed.has(id) ? whole.index.get(id) : undefined;
      return edit ? [...new Set(tiesOf(edit, layers))] : [];
    };
    const waiting = new Set(this.waiting().flatMap((unsent) => subjectOf(unsent) ?? []));
    const tied = [...waiting].flatMap((id) => tiesOfEdit(id).map((tie) => ({ tie, id })));
    const byTie = groupBy(tied, ({ tie }) => tie);
    for (const [id, reason] of reasons) {
      for (const tie of tiesOfEdit(id)) {
        for (const other of byTie.get(tie) ?? []) if (!reasons.has(other.id)) reasons.set(other.id, reason);
        byTie.delete(tie);
      }
    }
  }
}
