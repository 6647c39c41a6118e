import type { TouchedLayer } from '@metes/api/commits';
import type { Editor, FeatureStore } from '@metes/editor';
import { type Box, growBox } from '@metes/geometry';
import { type Feature, type FeatureId, isDraftId, type Layer, transformBox } from '@metes/model';
import { batch, signal } from '@preact/signals';
import { countInBox, fetchBox, fetchByIds } from '../client/features.ts';
import { messageOf } from '../ui/use-async.ts';
import { Coverage } from './coverage.ts';

/** A view with more is drawn from overview tiles. */
const MOST_IN_VIEW = 15_000;
const MOST_FOR_AN_EDIT = 100_000;
/** Past this many, the next view starts from an empty store. */
const MOST_KEPT = 40_000;
/** Loaded around the view, as a share of its size, so that a short pan needs no request. */
const MARGIN = 0.15;

type LoadState = 'ready' | 'loading' | { readonly problem: string };

type Fetched = Awaited<ReturnType<typeof fetchBox>>;

/** Fills one layer's feature store by box, and keeps it in step with commits. Boxes are kept in the layer's CRS. */
export class LayerLoader {
  readonly state = signal<LoadState>('ready');
  readonly tooDense = signal(false);
  /** Rises whenever the stored rows change, for views that query the server themselves. */
  readonly revision = signal(0);
  readonly #project: string;
  readonly #editor: Editor;
  readonly #store: FeatureStore;
  #coverage = new Coverage();
  #reads = 0;
  /** A box this large has had few features, so one no larger is loaded without counting first. */
  #safeArea = 0;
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
    const { layerId } = this.#store;
    if (!missing) return;
    const tooMany =
      this.tooDense.peek() &&
      (await countInBox(this.#project, layerId, missing, MOST_FOR_AN_EDIT)) === MOST_FOR_AN_EDIT;
    if (!tooMany && (await this.#load(missing, () => fetchBox(this.#project, layerId, missing, MOST_FOR_AN_EDIT))))
      return;
    throw new Error(`This reaches too many features of "${this.#layer()?.name}". Work on a smaller area.`);
  }

  async ensureIds(ids: readonly FeatureId[]): Promise<void> {
    const missing = ids.filter((id) => !isDraftId(id) && !this.#store.stored(id));
    this.#store.put(await this.#current(() => fetchByIds(this.#project, this.#store.layerId, missing)));
  }

  async applyCommits(touches: readonly (TouchedLayer & { readonly commit: number })[]): Promise<void> {
    const wanted = new Set<FeatureId>();
    for (const { written, box } of touches) {
      if (!written) return this.reload();
      const near = this.#reads > 0 || !box || this.#coverage.meets(box);
      for (const id of written) if (near || this.#store.stored(id) || this.#store.get(id)) wanted.add(id);
    }
    const features = await fetchByIds(this.#project, this.#store.layerId, [...wanted]);
    batch(() => {
      for (const { deleted, commit } of touches) this.#store.remove(deleted ?? [], commit);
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
      Promise.all([box && this.#fetchView(box), fetchByIds(this.#project, layerId, selected)]),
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
      const box = this.#viewBox(0);
      const wide = this.#viewBox(MARGIN);
      if (!box || !wide) break;
      // What was loaded piece by piece may be too much to draw at once.
      const isLoaded =
        !this.#coverage.missing(box) &&
        (this.#store.storedIds().length < MOST_IN_VIEW || this.#store.inLayerBox(box).length < MOST_IN_VIEW);
      if (isLoaded) {
        this.tooDense.value = false;
        continue;
      }
      this.state.value = 'loading';
      if (this.#store.storedIds().length > MOST_KEPT) {
        const { layerId } = this.#store;
        this.#replace(selection.ids(layerId).flatMap((id) => this.#store.stored(id) ?? []));
      }
      try {
        const missing = this.#coverage.missing(wide);
        this.tooDense.value = !missing || !(await this.#load(missing, () => this.#fetchView(missing, wide)));
      } catch (error) {
        this.state.value = { problem: messageOf(error) };
        return;
      }
    }
    this.state.value = 'ready';
  }

  /** Gives nothing if the whole view has too many features. */
  async #fetchView(box: Box, whole: Box = box): Promise<Fetched> {
    const { layerId } = this.#store;
    const area = (whole[2] - whole[0]) * (whole[3] - whole[1]);
    if (area > this.#safeArea) {
      const count = await countInBox(this.#project, layerId, whole, MOST_IN_VIEW);
      if (count === MOST_IN_VIEW) return { features: [], complete: false };
      if (count > 0 && count < MOST_IN_VIEW / 2) this.#safeArea = 1.5 * area;
    }
    const fetched = await fetchBox(this.#project, layerId, box, MOST_IN_VIEW);
    if (!fetched.complete) this.#safeArea = 0;
    return fetched;
  }

  async #load(box: Box, fetch: () => Promise<Fetched>): Promise<boolean> {
    const { features, complete } = await this.#current(fetch);
    if (!complete) return false;
    this.#store.put(features);
    this.#coverage.add(box);
    return true;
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
