import type { TouchedLayer } from '@metes/api/commits';
import type { Editor, FeatureStore } from '@metes/editor';
import { type Box, growBox } from '@metes/geometry';
import { type Feature, type FeatureId, isDraftId, type Layer, transformBox } from '@metes/model';
import { batch, signal } from '@preact/signals';
import { fetchBox, fetchByIds } from '../server/features.ts';
import { messageOf } from '../ui/use-async.ts';
import { Coverage } from './coverage.ts';

const MOST_IN_VIEW = 30_000;
const MOST_FOR_AN_EDIT = 200_000;
/** Past this many, the next view starts from an empty store. */
const MOST_KEPT = 80_000;
/** Loaded around the view, as a share of its size, so that a short pan needs no request. */
const MARGIN = 0.15;

export type LoadState = 'ready' | 'loading' | 'partial' | { readonly problem: string };

/** Fills one layer's feature store by box, and keeps it in step with commits. Boxes are kept in the layer's CRS. */
export class LayerLoader {
  readonly state = signal<LoadState>('ready');
  /** Rises whenever the stored rows change, for views that query the server themselves. */
  readonly revision = signal(0);
  readonly #project: string;
  readonly #editor: Editor;
  readonly #store: FeatureStore;
  #coverage = new Coverage();
  #reads = 0;
  #viewing: Promise<void> | null = null;

  constructor(project: string, editor: Editor, layer: string) {
    this.#project = project;
    this.#editor = editor;
    this.#store = editor.features.of(layer);
  }

  /** Loads what the map shows. One request runs at a time, and then catches up with the view. */
  followView(): Promise<void> {
    this.#viewing ??= this.#loadViews().finally(() => {
      this.#viewing = null;
    });
    return this.#viewing;
  }

  /** Resolves once every feature that meets the box is in the store. */
  async ensure(mapBox: Box): Promise<void> {
    const box = this.#inLayer(mapBox);
    const missing = box && this.#coverage.missing(box);
    if (!missing || (await this.#load(missing, MOST_FOR_AN_EDIT))) return;
    throw new Error(`This reaches too many features of "${this.#layer()?.name}". Work on a smaller area.`);
  }

  async ensureIds(ids: readonly FeatureId[]): Promise<void> {
    const missing = ids.filter((id) => !isDraftId(id) && !this.#store.stored(id));
    this.#store.put(await this.#current(() => fetchByIds(this.#project, this.#store.layerId, missing)));
  }

  async applyCommit(commit: number, { written, deleted, box }: TouchedLayer): Promise<void> {
    if (!written || !deleted) return this.reload();
    const near = this.#reads > 0 || !box || this.#coverage.meets(box);
    const wanted = near ? written : written.filter((id) => this.#store.stored(id) ?? this.#store.get(id));
    const features = await fetchByIds(this.#project, this.#store.layerId, wanted);
    batch(() => {
      this.#store.remove(deleted, commit);
      this.#store.put(features);
      this.revision.value++;
    });
  }

  /** Replaces what is stored, in one step so that the map does not blink. If it fails, the old features stay. */
  async reload(): Promise<void> {
    const { layerId } = this.#store;
    const box = this.#viewBox(MARGIN);
    const selected = this.#editor.selection.ids(layerId).filter((id) => this.#store.stored(id));
    const [inView, held] = await this.#current(() =>
      Promise.all([
        box && fetchBox(this.#project, layerId, box, MOST_IN_VIEW),
        fetchByIds(this.#project, layerId, selected),
      ]),
    );
    this.#replace([...(inView?.features ?? []), ...held]);
    if (box && inView?.complete) this.#coverage.add(box);
    this.revision.value++;
    void this.followView();
  }

  #replace(features: readonly Feature[]): void {
    this.#coverage = new Coverage();
    batch(() => {
      this.#store.evict();
      this.#store.put(features);
    });
  }

  async #loadViews(): Promise<void> {
    const { project, selection } = this.#editor;
    for (let seen: unknown; seen !== project.viewport.peek(); ) {
      seen = project.viewport.peek();
      const [box, wide] = [this.#viewBox(0), this.#viewBox(MARGIN)];
      if (!box || !wide || !this.#coverage.missing(box)) {
        this.state.value = 'ready';
        return;
      }
      this.state.value = 'loading';
      if (this.#store.storedIds().length > MOST_KEPT) {
        const { layerId } = this.#store;
        this.#replace(selection.ids(layerId).flatMap((id) => this.#store.stored(id) ?? []));
      }
      this.state.value = await this.#load(this.#coverage.missing(wide) ?? wide, MOST_IN_VIEW).then(
        (complete) => (complete ? 'ready' : 'partial'),
        (error) => ({ problem: messageOf(error) }),
      );
    }
  }

  async #load(box: Box, most: number): Promise<boolean> {
    const { features, complete } = await this.#current(() => fetchBox(this.#project, this.#store.layerId, box, most));
    this.#store.put(features);
    if (complete) this.#coverage.add(box);
    return complete;
  }

  /** Reads again if the store was replaced meanwhile, as the answer could hold features that are gone since. */
  async #current<T>(read: () => Promise<T>): Promise<T> {
    this.#reads++;
    try {
      for (;;) {
        const coverage = this.#coverage;
        const answer = await read();
        if (coverage === this.#coverage) return answer;
      }
    } finally {
      this.#reads--;
    }
  }

  #layer(): Layer | undefined {
    return this.#editor.project.layer(this.#store.layerId);
  }

  #viewBox(margin: number): Box | null {
    const { viewport, hiddenLayerIds } = this.#editor.project;
    const { box } = viewport.peek();
    if (box[0] === box[2] || hiddenLayerIds.peek().has(this.#store.layerId)) return null;
    return this.#inLayer(growBox(box, (box[2] - box[0]) * margin));
  }

  #inLayer(mapBox: Box): Box | null {
    const layer = this.#layer();
    return layer?.crs ? transformBox(mapBox, this.#editor.project.fromMap(layer)) : null;
  }
}
