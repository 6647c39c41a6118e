import type { CommitNotice } from '@metes/api/live';
import type { BaseRef, EditSession, FeatureReader } from '@metes/buffer';
import type { Editor } from '@metes/editor';
import { effect, type Signal, signal, untracked } from '@preact/signals';
import { fetchByIds } from '../client/features.ts';
import { RecentCommits } from './commit-places.ts';
import { gatherReads } from './gather-reads.ts';
import { LayerLoader } from './layer-loader.ts';

/** The loaders of all layers of a project. */
export class Loaders {
  /** The newest commit that the loaded features are known to reflect. */
  readonly head: Signal<number>;
  readonly commits: RecentCommits;
  /** Rises when another program has written, or may have. */
  readonly outsideRevision = signal(0);
  readonly #project: string;
  readonly #editor: Editor;
  readonly #read: FeatureReader = (layer, ids, version) => fetchByIds(this.#project, layer, ids, version);
  readonly #readGathered = gatherReads(this.#read);
  readonly #loaders = new Map<string, LayerLoader>();

  constructor(project: string, editor: Editor, head: number) {
    this.#project = project;
    this.#editor = editor;
    this.head = signal(head);
    this.commits = new RecentCommits(project);
  }

  of(layer: string): LayerLoader {
    const loader = this.#loaders.get(layer) ?? untracked(() => new LayerLoader(this.#project, this.#editor, layer));
    this.#loaders.set(layer, loader);
    return loader;
  }

  /** Returns a function that stops it. */
  followView(): () => void {
    const { viewport, visibleLayers } = this.#editor.project;
    return effect(() => {
      void viewport.value;
      for (const { id } of visibleLayers.value) untracked(() => void this.of(id).followView());
    });
  }

  /** Consecutive commits, loaded in one go. */
  async applyCommits(notices: readonly CommitNotice[]): Promise<void> {
    const fresh = notices.filter(({ commit }) => commit > this.head.peek());
    if (fresh.length === 0) return;
    this.commits.note(fresh);
    const head = fresh[fresh.length - 1].commit;
    if (head !== this.head.peek() + fresh.length) return this.catchUp(head);
    const touches = fresh.flatMap(({ commit, layers }) => layers.map((touched) => ({ ...touched, commit })));
    const loading = this.#editor.project.layers.peek().map(({ id }) => {
      const own = touches.filter(({ layer }) => layer === id);
      return own.length > 0 ? this.of(id).applyCommits(own) : undefined;
    });
    await Promise.all(loading);
    this.head.value = head;
    if (fresh.some(({ outside }) => outside)) this.outsideRevision.value++;
  }

  /** After a gap in the connection, in which commits may have been missed and reads may have failed. */
  async catchUp(head: number): Promise<void> {
    const loaders = this.#editor.project.layers.peek().map(({ id }) => this.of(id));
    if (head === this.head.peek()) for (const loader of loaders) void loader.followView();
    else await Promise.all(loaders.map((loader) => loader.reload()));
    if (head !== this.head.peek()) this.outsideRevision.value++;
    this.head.value = head;
  }

  /** Finds the features as unsaved edits saw them: in the store if it has that version, or else on the server. */
  loadBases(session: EditSession, refs: readonly BaseRef[]): Promise<void> {
    const { bases } = session;
    const known = refs.filter(({ layer }) => this.#editor.project.layer(layer));
    for (const ref of known) {
      const stored = this.#editor.features.of(ref.layer).stored(ref.id);
      if (stored?.version === ref.version) bases.set(ref, stored);
    }
    return bases.fill(known, session === this.#editor.project.session.peek() ? this.#read : this.#readGathered);
  }
}
