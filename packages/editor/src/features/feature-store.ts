import { type Box, bounds, type Geometry } from '@metes/geometry';
import type { Feature, FeatureId } from '@metes/model';
import { signal, untracked } from '@preact/signals-core';
import type { Project } from '../project.ts';
import { BoxIndex } from './box-index.ts';
import { drawable } from './projection.ts';

/** Gets the features that appeared, changed or went. */
type FeatureListener = (ids: readonly FeatureId[]) => void;

/** The loaded features of one layer, with the session's unsaved changes laid over them. Reads are reactive. */
export class FeatureStore {
  readonly layerId: string;
  readonly #project: Project;
  readonly #stored = new Map<string, Feature>();
  readonly #shown = new Map<string, Feature>();
  /** The commit that deleted each feature, so that a slow read cannot bring it back. */
  readonly #deletedAt = new Map<string, number>();
  readonly #listeners = new Set<FeatureListener>();
  readonly #revision = signal(0);
  readonly #deletionRevision = signal(0);
  readonly #onMap = new BoxIndex((key) => boxOf(this.mapGeometry(this.#shown.get(key))));
  readonly #inLayer = new BoxIndex((key) => boxOf(this.#shown.get(key)?.geometry));
  /** Of the stored features that unsaved edits have changed or deleted. */
  readonly #replaced = new BoxIndex((key) => (this.#isReplaced(key) ? boxOf(this.#stored.get(key)?.geometry) : null));

  constructor(layerId: string, project: Project) {
    this.layerId = layerId;
    this.#project = project;
  }

  /** Takes features as the server has them. One that is older than what is known is ignored. */
  put(features: readonly Feature[]): void {
    const changed: FeatureId[] = [];
    for (const feature of features) {
      const key = String(feature.id);
      const known = this.#stored.get(key)?.version ?? this.#deletedAt.get(key) ?? -1;
      if ((feature.version ?? 0) <= known) continue;
      if (this.#deletedAt.delete(key)) this.#noteDeletions();
      this.#stored.set(key, feature);
      changed.push(feature.id);
    }
    this.refresh(changed);
  }

  /** Takes note that commit number `version` deleted these features. */
  remove(ids: readonly FeatureId[], version: number): void {
    const gone = ids.filter((id) => (this.stored(id)?.version ?? 0) <= version);
    for (const id of gone) this.#deletedAt.set(String(id), version);
    this.evict(gone);
    if (gone.length > 0) this.#noteDeletions();
  }

  /** Forgets stored features, by default all of them. Those with unsaved changes stay in view. */
  evict(ids: readonly FeatureId[] = this.storedIds()): void {
    for (const id of ids) this.#stored.delete(String(id));
    this.refresh(ids);
  }

  stored(id: FeatureId): Feature | undefined {
    return this.#stored.get(String(id));
  }

  /** Whether a commit has deleted it. Unlike other reads, this is not repeated whenever features load. */
  isDeleted(id: FeatureId): boolean {
    void this.#deletionRevision.value;
    return this.#deletedAt.has(String(id));
  }

  storedIds(): FeatureId[] {
    return [...this.#stored.values()].map(({ id }) => id);
  }

  /** As the user sees it; undefined if it is deleted or not loaded. */
  get(id: FeatureId): Feature | undefined {
    return this.#read().get(String(id));
  }

  all(): Feature[] {
    return [...this.#read().values()];
  }

  /** Those whose bounds meet a box in the map CRS. */
  inMapBox(box: Box): Feature[] {
    return this.#find(this.#onMap, box);
  }

  inLayerBox(box: Box): Feature[] {
    return this.#find(this.#inLayer, box);
  }

  /** As the server has them, the features that unsaved edits have changed or deleted. */
  replacedInLayerBox(box: Box): Feature[] {
    return this.#replaced.search(box).flatMap((key) => this.#stored.get(key) ?? []);
  }

  /** As the server has them. */
  storedInLayerBox(box: Box): Feature[] {
    const untouched = this.inLayerBox(box).filter((feature) => feature === this.stored(feature.id));
    return [...untouched, ...this.replacedInLayerBox(box)];
  }

  /** Linear, in the map CRS, and cached. */
  mapGeometry(feature: Feature | undefined): Geometry | null {
    const layer = this.#project.layer(this.layerId);
    return layer && feature?.geometry ? drawable(feature.geometry, this.#project.toMap(layer), layer.geography) : null;
  }

  /** Makes the computed value or effect that is running follow this store. */
  track(): void {
    void this.#revision.value;
  }

  /** The listener also hears of every feature when the map CRS changes. */
  subscribe(listener: FeatureListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Lays the session over these features anew, by default over all. */
  refresh(ids?: readonly FeatureId[]): void {
    untracked(() => {
      const session = this.#project.session.value;
      const everything = (): FeatureId[] =>
        [...this.#shown.values(), ...this.#stored.values(), ...session.drafts(this.layerId)].map(({ id }) => id);
      const changed = ids ?? [...new Set(everything())];
      if (changed.length === 0) return;
      for (const id of changed) {
        const key = String(id);
        const feature = session.view({ layer: this.layerId, id }, this.#stored.get(key));
        if (feature) this.#shown.set(key, feature);
        else this.#shown.delete(key);
        this.#onMap.touch(key);
        this.#inLayer.touch(key);
        this.#replaced.touch(key);
      }
      for (const listener of this.#listeners) listener(changed);
      this.#revision.value++;
    });
  }

  #isReplaced(key: string): boolean {
    return this.#shown.get(key) !== this.#stored.get(key);
  }

  #noteDeletions(): void {
    this.#deletionRevision.value = this.#deletionRevision.peek() + 1;
  }

  #read(): ReadonlyMap<string, Feature> {
    this.track();
    return this.#shown;
  }

  #find(index: BoxIndex, box: Box): Feature[] {
    const shown = this.#read();
    return index.search(box).flatMap((key) => shown.get(key) ?? []);
  }
}

function boxOf(geometry: Geometry | null | undefined): Box | null {
  return geometry ? bounds(geometry) : null;
}
