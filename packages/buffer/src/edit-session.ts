import { type Edit, type Feature, type FeatureRef, featureKey, type Layer } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import { Bases } from './bases.ts';
import type { Draft } from './draft.ts';
import type { Writer } from './edit-rights.ts';
import { editRefusal } from './edit-rights.ts';
import type { AsideEntry, ClientEntry, EditEntry, EditMemo, Entry, StoredChange } from './entry.ts';
import { knownLayers } from './fit-edit.ts';
import { Fold, isDiscarded, type SetAside } from './fold.ts';
import { draftValues, linkedLayers } from './pending.ts';
import { combineChanges, storeChange, storeInsert } from './store-change.ts';

export interface SessionOptions {
  readonly owner: string;
  /** Who works on this replica. */
  readonly user: string;
  /** Letters, digits and dashes, unique among all users for all time. */
  newId(): string;
  readonly bases?: Bases;
  /** The user's rights and the layers, as they are now. Without it, edits are taken as they come. */
  writer?(): Writer;
  /** The newest commit that the user sees. */
  head?(): number;
  /** Where new entries go; they come back through `add`. Without it the session is local. */
  append?(entry: ClientEntry): void;
}

/** The feature as the server has it, if it is loaded. */
export type StoredLookup = (feature: FeatureRef) => Feature | undefined;

/** Gets the features whose unsaved state may have changed. */
type SessionListener = (touched: readonly FeatureRef[]) => void;

type Unstamped<T> = T extends Entry ? Omit<T, 'id' | 'author' | 'time'> : never;

/** The edit buffer as one user works with it. */
export class EditSession {
  readonly owner: string;
  readonly user: string;
  readonly bases: Bases;
  readonly #options: SessionOptions;
  readonly #listeners = new Set<SessionListener>();
  #fold: Fold;

  constructor(options: SessionOptions) {
    this.#options = options;
    this.owner = options.owner;
    this.user = options.user;
    this.bases = options.bases ?? new Bases();
    this.#fold = this.foldOf([]);
  }

  /** To read, not to change. It is replaced by `load`. */
  get fold(): Fold {
    return this.#fold;
  }

  /** What these entries add up to in the layers of today. */
  foldOf(entries: readonly Entry[]): Fold {
    return new Fold(this.bases, entries, this.#options.writer?.().layers);
  }

  subscribe(listener: SessionListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  drafts(layer?: string): Draft[] {
    const real = (draft: Draft): boolean => !(draft.deleted && draft.version === null);
    return [...this.#fold.drafts.values()].filter((draft) => real(draft) && (layer ?? draft.layer) === draft.layer);
  }

  /** Everyone's standing edits, oldest first. */
  edits(): EditEntry[] {
    return [...this.#fold.standing.values()];
  }

  setAside(): SetAside[] {
    return [...this.#fold.setAside.values()];
  }

  /**
   * A feature with its unsaved changes laid over `stored`: null if it is deleted, undefined if it is unknown or
   * its base has not arrived yet. Fields that the session left alone show what teammates have saved since.
   */
  view(feature: FeatureRef, stored: Feature | undefined): Feature | null | undefined {
    const draft = this.#fold.drafts.get(featureKey(feature.layer, feature.id));
    if (!draft) return stored;
    if (draft.deleted) return null;
    const under = this.#under(draft, stored);
    if (draft.version !== null && !under) return undefined;
    const geometry = draft.geometry ? this.#fold.index.geometry(draft, draft.geometry.head) : under?.geometry;
    if (geometry === undefined) return undefined;
    const properties = { ...under?.properties, ...draftValues(draft, 'value') };
    return { id: draft.id, version: under?.version ?? null, geometry, properties };
  }

  /** Adds an edit as one undo step. Null if it changes nothing. */
  record(edit: Edit, storedOf: StoredLookup, memo: EditMemo = {}): EditEntry | null | Refusal {
    const id = this.#options.newId();
    const changes: StoredChange[] = [];
    for (const change of combineChanges(edit.changes)) {
      let stored: StoredChange | null;
      if (change.op === 'insert') stored = storeInsert(change);
      else {
        const ref = this.#fold.current(change);
        const draft = this.#fold.draftOf(ref);
        const under = this.#under(draft, storedOf(ref));
        const feature = this.view(ref, under);
        if (!feature) return refuse('gone.feature', { id: ref.id });
        const version = under?.version ?? 0;
        if (under) this.bases.set({ ...ref, version }, under);
        stored = storeChange(change, { feature, source: draft?.geometry?.head ?? { version } });
      }
      if (stored) changes.push(stored);
    }
    if (changes.length === 0) return null;
    const writer = this.#options.writer?.();
    const entry: EditEntry = {
      ...this.#stamp(id),
      type: 'edit',
      label: edit.label.slice(0, 200),
      changes,
      ...memo,
      ...(writer && { layers: knownLayers(changes, writer.layers) }),
      ...((writer || this.#options.head) && { head: this.#options.head?.() ?? 0 }),
    };
    const refusal = writer && editRefusal(entry, writer, this.#fold.index.adderOf);
    if (refusal) return refusal;
    this.#append(entry);
    return entry;
  }

  /** The edit that `undo` would take back, or why it would not. */
  nextUndo(): EditEntry | Refusal {
    const edit = this.edits().findLast(({ author }) => author === this.user);
    if (!edit) return refuse('nothing_to_undo');
    const dependent = this.#fold.dependentOf(edit);
    if (!dependent) return edit;
    return refuse('built_on', { label: edit.label, author: dependent.author, dependent: dependent.label });
  }

  nextRedo(): EditEntry | Refusal {
    return this.#fold.redoStack(this.user).at(-1) ?? refuse('nothing_to_redo');
  }

  undo(): EditEntry | Refusal {
    const edit = this.nextUndo();
    if ('type' in edit) this.#append({ type: 'undo', edit: edit.id });
    return edit;
  }

  /** If a teammate has changed the same thing since, the edit is set aside instead. */
  redo(): EditEntry | Refusal {
    const edit = this.nextRedo();
    if ('type' in edit) this.#append({ type: 'redo', edit: edit.id });
    return edit;
  }

  /** Puts an edit of yours that was set aside back, and sets aside whatever is in its way. */
  restore(id: string): Refusal | null {
    const aside = this.#fold.setAside.get(id);
    if (aside?.edit.author !== this.user) return refuse('not_yours');
    if (aside.obstacle === 'layer_gone') return refuse('gone.layer');
    const writer = this.#options.writer?.();
    const refusal = writer && editRefusal(aside.edit, writer, this.#fold.index.adderOf);
    if (refusal) return refusal;
    this.#append({ type: 'restore', edit: id });
    if (this.#fold.standing.has(id)) return null;
    return refuse('orphaned');
  }

  /**
   * Drops your own edits for good. With `anyAuthor`, which takes the owner or an admin, those of other people are set
   * aside, so that they can get them back.
   */
  discard(edits: readonly string[], anyAuthor = this.user === this.owner): void {
    const isOwn = (id: string): boolean => this.#fold.index.get(id)?.author === this.user;
    const own = edits.filter(isOwn);
    if (anyAuthor)
      this.putAside(
        edits.filter((id) => !isOwn(id)),
        'discarded',
      );
    if (own.length > 0) this.#append({ type: 'discard', edits: own, anyAuthor: false });
  }

  /** Keeps edits for their authors to restore. Those of other people take the owner or an admin. */
  putAside(edits: readonly string[], cause: AsideEntry['cause']): void {
    const anyAuthor = edits.some((id) => this.#fold.index.get(id)?.author !== this.user);
    if (edits.length > 0) this.#append({ type: 'aside', cause, edits, anyAuthor });
  }

  /** Drops for good what was discarded and kept for its authors. It takes the owner or an admin. */
  purge(): void {
    const edits = this.setAside()
      .filter(isDiscarded)
      .map(({ edit }) => edit.id);
    if (edits.length > 0) this.#append({ type: 'discard', edits, anyAuthor: true });
  }

  /** `chosen` and the layers that save and roll back with them. */
  linkedLayers(chosen: readonly string[], layers: readonly Layer[]): string[] {
    return linkedLayers(this.#fold, chosen, layers);
  }

  /** Discards the standing edits in `layers`, which must be closed under `linkedLayers`. */
  rollBack(layers: readonly string[], anyAuthor?: boolean): void {
    const edits = this.edits().filter(({ changes }) => changes.some(({ layer }) => layers.includes(layer)));
    this.discard(
      edits.map(({ id }) => id),
      anyAuthor,
    );
  }

  /** Takes entries that were added at the end of the document. */
  add(entries: readonly Entry[]): void {
    for (const entry of entries) this.#fold.add(entry);
    this.#notify();
  }

  /** Takes note that `bases` now holds these features. `entries` gives the whole document, should it be needed. */
  basesArrived(features: readonly FeatureRef[], entries: () => readonly Entry[]): void {
    for (const { layer, id } of features) this.#fold.touched.set(featureKey(layer, id), { layer, id });
    if (this.#fold.hasMetObstacle) this.load(entries());
    else this.#notify();
  }

  /** Starts over, as when entries landed before the end. */
  load(entries: readonly Entry[]): void {
    const before = this.#fold.drafts;
    this.#fold = this.foldOf(entries);
    for (const [key, { layer, id }] of before) this.#fold.touched.set(key, { layer, id });
    this.#notify();
  }

  #under(draft: Draft | undefined, stored: Feature | undefined): Feature | undefined {
    if (!draft) return stored;
    const { layer, id, version } = draft;
    if (version === null) return undefined;
    return stored && (stored.version ?? 0) >= version ? stored : (this.bases.get({ layer, id, version }) ?? stored);
  }

  #stamp(id = this.#options.newId()): Pick<Entry, 'id' | 'author' | 'time'> {
    return { id, author: this.user, time: Date.now() };
  }

  #append(content: Unstamped<ClientEntry> | EditEntry): void {
    const entry = 'id' in content ? content : { ...content, ...this.#stamp() };
    if (this.#options.append) this.#options.append(entry);
    else this.add([entry]);
  }

  #notify(): void {
    const touched = [...this.#fold.touched.values()];
    this.#fold.touched.clear();
    for (const listener of this.#listeners) listener(touched);
  }
}
