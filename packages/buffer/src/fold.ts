import type { Layer } from '@metes/model';
import { type FeatureRef, featureKey } from '@metes/model';
import type { Bases } from './bases.ts';
import { advance, type Draft, type DraftContext, historyOf, interfere, type Obstacle } from './draft.ts';
import { EditIndex } from './edit-index.ts';
import type { AsideEntry } from './entry.ts';
import { type DiscardEntry, type EditEntry, type Entry, layersOf, type PastEntry, type StepEntry } from './entry.ts';
import { fitEdit } from './fit-edit.ts';

export interface SetAside {
  readonly edit: EditEntry;
  /** With `layer_gone`, its layer was deleted. */
  readonly obstacle: Obstacle | AsideEntry['cause'] | 'layer_gone';
  /** Who set it aside, if someone did so on purpose. */
  readonly by?: string;
  /** The edit that it lost to, if any. */
  readonly rival?: EditEntry;
}

/**
 * The edit buffer as a function of the entries, in order. Replicas that hold the same entries, bases and layers reach the
 * same state, and each edit stands in all of its features or in none.
 */
export class Fold implements DraftContext {
  readonly index: EditIndex;
  readonly drafts = new Map<string, Draft>();
  /** In the order in which they apply. */
  readonly standing = new Map<string, EditEntry>();
  readonly #spans = new Map<string, { readonly layers: readonly string[]; count: number }>();
  readonly setAside = new Map<string, SetAside>();
  /** The standing edits whose undo came after someone had built on them, each with the edit that did. */
  readonly blockedUndos = new Map<string, EditEntry>();
  /** The features whose drafts changed since the reader last cleared it. */
  readonly touched = new Map<string, FeatureRef>();
  /** Only then can a base that arrives late change what stands: without it, two edits of a geometry do not merge. */
  hasMetObstacle = false;
  readonly #seen = new Set<string>();
  readonly #saved = new Set<string>();
  readonly #undone = new Set<string>();
  readonly #restored = new Set<string>();
  readonly #redoStacks = new Map<string, EditEntry[]>();

  readonly #gone = new Set<string>();
  readonly #droppedFields = new Map<string, readonly string[]>();
  readonly #layers: readonly Layer[] | undefined;

  /** Without `layers`, edits are taken as they were made. */
  constructor(bases: Bases, entries: readonly Entry[] = [], layers?: readonly Layer[]) {
    this.#layers = layers;
    this.index = new EditIndex(bases);
    for (const entry of entries) this.add(entry);
  }

  isSaved = (edit: string): boolean => this.#saved.has(edit);
  isRestored = (edit: string): boolean => this.#restored.has(edit);

  /** Each set of layers that some standing edit changes, with the number of such edits. */
  spans(): { readonly layers: readonly string[]; readonly count: number }[] {
    return [...this.#spans.values()].filter(({ count }) => count > 0);
  }

  has(entry: string): boolean {
    return this.#seen.has(entry);
  }

  /** Whether it stands or is set aside, and so has been neither saved nor taken back. */
  holds(edit: string): boolean {
    return this.standing.has(edit) || this.setAside.has(edit);
  }

  /** The fields to which an edit gave a value, and which have been dropped since. */
  droppedFieldsOf(edit: string): readonly string[] {
    return this.#droppedFields.get(edit) ?? [];
  }

  /** The edit that is kept aside since this one does it again. */
  originalOf(id: string): EditEntry | undefined {
    const aside = this.setAside.get(this.index.get(id)?.redoes ?? '');
    return aside?.obstacle === 'rebased' ? aside.edit : undefined;
  }

  /** The edits that are kept aside only in case their authors prefer them to the standing ones that do them again. */
  superseded(): Set<EditEntry> {
    const originals = new Set([...this.standing.keys()].flatMap((id) => this.originalOf(id) ?? []));
    for (const { id } of originals) {
      const earlier = this.originalOf(id);
      if (earlier) originals.add(earlier);
    }
    return originals;
  }

  /** The next to redo is last. */
  redoStack(author: string): readonly EditEntry[] {
    return this.#redoStacks.get(author) ?? [];
  }

  /** The feature under the key that it has now. */
  current(feature: FeatureRef): FeatureRef {
    return { layer: feature.layer, id: this.index.savedKey(feature)?.[2] ?? feature.id };
  }

  draftOf(feature: FeatureRef): Draft | undefined {
    const { layer, id } = this.current(feature);
    return this.drafts.get(featureKey(layer, id));
  }

  /** A later standing edit that was made on top of `edit`. */
  dependentOf(edit: EditEntry): EditEntry | undefined {
    for (const change of edit.changes) {
      for (const step of historyOf(this.draftOf(change))) {
        if (step.edit === edit) break;
        if (interfere(step.change, change)) return step.edit;
      }
    }
    return undefined;
  }

  add(entry: Entry): void {
    if (this.#seen.has(entry.id)) return;
    this.#seen.add(entry.id);
    if (entry.type === 'edit') {
      this.#redoStacks.delete(entry.author);
      this.#place(this.#take(entry));
    } else if (entry.type === 'saved') {
      this.index.addKeys(entry.keys);
      for (const id of entry.edits) this.#saved.add(id);
      this.#redoStacks.clear();
      this.#settle(entry.edits);
    } else if (entry.type === 'discard') this.#discard(entry);
    else if (entry.type === 'aside') this.#putAside(entry);
    else if (entry.type === 'past') this.#recall(entry);
    else this.#step(entry);
  }

  #take(made: EditEntry): EditEntry {
    const { edit, isGone, droppedFields } = this.#layers
      ? fitEdit(made, this.#layers)
      : { edit: made, isGone: false, droppedFields: [] };
    if (isGone) this.#gone.add(edit.id);
    if (droppedFields.length > 0) this.#droppedFields.set(edit.id, droppedFields);
    this.index.add(edit);
    return edit;
  }

  #putAside({ author, edits, anyAuthor, cause }: AsideEntry): void {
    for (const edit of edits.flatMap((id) => this.index.get(id) ?? [])) {
      if (!this.holds(edit.id) || this.#gone.has(edit.id) || !(anyAuthor || edit.author === author)) continue;
      this.standing.delete(edit.id);
      this.#restored.delete(edit.id);
      this.setAside.set(edit.id, { edit, obstacle: cause, by: author });
    }
    this.#replay([...this.standing.values()]);
  }

  #step({ type, author, edit: id }: StepEntry): void {
    const edit = this.index.get(id);
    if (edit?.author !== author) return;
    this.blockedUndos.delete(id);
    if (type === 'undo') this.#undo(edit);
    else if (type === 'restore') this.#restore(edit);
    else if (this.#undone.delete(id)) {
      this.#redoStacks.set(
        author,
        this.redoStack(author).filter((each) => each !== edit),
      );
      this.#place(edit);
    }
  }

  #undo(edit: EditEntry): void {
    if (!this.setAside.delete(edit.id)) {
      if (!this.standing.has(edit.id)) return;
      const dependent = this.dependentOf(edit);
      if (dependent) {
        this.blockedUndos.set(edit.id, dependent);
        return;
      }
      this.standing.delete(edit.id);
      this.#count(edit, -1);
      const onTop = edit.changes.every((change) => this.draftOf(change)?.edit === edit);
      if (onTop) for (const change of edit.changes) this.#set(this.current(change), this.draftOf(change)?.previous);
      else this.#replay([...this.standing.values()]);
    }
    this.#undone.add(edit.id);
    this.#redoStacks.set(edit.author, [...this.redoStack(edit.author), edit]);
  }

  #restore(edit: EditEntry): void {
    if (!this.setAside.has(edit.id)) return;
    const standing = [...this.standing.values()];
    const setAside = [...this.setAside];
    this.#restored.add(edit.id);
    for (let blocked = this.#apply(edit); blocked; blocked = this.#apply(edit)) {
      const { rival } = blocked;
      if (!rival) {
        this.#restored.delete(edit.id);
        this.setAside.clear();
        for (const [id, each] of setAside) this.setAside.set(id, each);
        this.#replay(standing);
        return;
      }
      this.setAside.set(rival.id, { edit: rival, obstacle: 'overtaken', rival: edit });
      this.#restored.delete(rival.id);
      this.#replay([...this.standing.values()].filter((each) => each !== rival));
    }
    this.setAside.delete(edit.id);
  }

  #discard({ author, edits, anyAuthor }: DiscardEntry): void {
    this.#redoStacks.delete(author);
    this.#settle(edits.filter((id) => anyAuthor || this.index.get(id)?.author === author));
  }

  #recall({ edits, saved, keys, others }: PastEntry): void {
    this.index.addKeys(keys);
    for (const id of saved) this.#saved.add(id);
    for (const id of others) this.#seen.add(id);
    for (const edit of edits.filter(({ id }) => !this.#seen.has(id))) {
      this.#seen.add(edit.id);
      this.#take(edit);
      if (!this.isSaved(edit.id)) this.#undone.add(edit.id);
    }
  }

  /** Takes edits out for good. Those that were made on top of them stand only if they still can. */
  #settle(edits: readonly string[]): void {
    const ids = new Set(edits);
    for (const id of ids) {
      const original = this.originalOf(id);
      if (original) ids.add(original.id);
      for (const place of [this.standing, this.setAside, this.#undone, this.blockedUndos]) place.delete(id);
    }
    this.#replay([...this.standing.values()]);
  }

  #replay(edits: readonly EditEntry[]): void {
    for (const draft of [...this.drafts.values()]) this.#set(draft, undefined);
    this.standing.clear();
    this.#spans.clear();
    for (const edit of edits) this.#place(edit);
  }

  #place(edit: EditEntry): void {
    const blocked = this.#apply(edit);
    if (blocked) this.setAside.set(edit.id, blocked);
  }

  #apply(edit: EditEntry): SetAside | null {
    if (this.#gone.has(edit.id)) return { edit, obstacle: 'layer_gone' };
    const drafts: Draft[] = [];
    for (const change of edit.changes) {
      const previous = this.draftOf(change);
      const next = advance(this.current(change), previous, change, edit, this);
      if (typeof next === 'string') {
        this.hasMetObstacle = true;
        const steps = next === 'overtaken' ? [...historyOf(previous)] : [];
        return { edit, obstacle: next, rival: steps.find((step) => interfere(step.change, change))?.edit };
      }
      drafts.push(next);
    }
    for (const draft of drafts) this.#set(draft, draft);
    this.standing.set(edit.id, edit);
    this.#count(edit, 1);
    return null;
  }

  #count(edit: EditEntry, step: 1 | -1): void {
    const layers = layersOf(edit).sort();
    const span = this.#spans.get(String(layers)) ?? { layers, count: 0 };
    span.count += step;
    this.#spans.set(String(layers), span);
  }

  #set({ layer, id }: FeatureRef, draft: Draft | undefined): void {
    const key = featureKey(layer, id);
    if (draft) this.drafts.set(key, draft);
    else this.drafts.delete(key);
    this.touched.set(key, { layer, id });
  }
}

/** Whether an edit is only kept for its author, and no longer part of the session's work. */
export function isDiscarded({ obstacle }: SetAside): boolean {
  return obstacle === 'discarded' || obstacle === 'layer_gone';
}
