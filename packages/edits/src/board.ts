import { type Box, SnapIndex } from '@metes/geometry';
import { type Change, type Feature, type FeatureRef, featureKey, type Layer } from '@metes/model';
import type { Loaded } from './reader.ts';

/** Loaded features with changes laid over them that are recorded nowhere, to try several edits one after the other. */
export class Board implements Loaded {
  readonly #under: Loaded;
  /** Null for one that is deleted. */
  readonly #changed = new Map<string, Feature | null>();
  readonly #indexes = new Map<string, SnapIndex<string>>();

  constructor(under: Loaded) {
    this.#under = under;
  }

  feature(ref: FeatureRef): Feature | undefined {
    const changed = this.#changed.get(featureKey(ref.layer, ref.id));
    return changed === undefined ? this.#under.feature(ref) : (changed ?? undefined);
  }

  featuresIn(layer: Layer, box: Box): Feature[] {
    const standing = this.#under
      .featuresIn(layer, box)
      .filter(({ id }) => !this.#changed.has(featureKey(layer.id, id)));
    const keys = this.#indexes.get(layer.id)?.keysIn(box) ?? [];
    return [...standing, ...keys.map((key) => this.#changed.get(key) as Feature)];
  }

  set({ layer, id }: FeatureRef, feature: Feature | null): void {
    const key = featureKey(layer, id);
    const index = this.#indexes.get(layer) ?? new SnapIndex<string>();
    this.#indexes.set(layer, index);
    index.set(key, feature?.geometry ?? null);
    this.#changed.set(key, feature);
  }

  apply(changes: readonly Change[]): void {
    for (const change of changes) {
      const old = change.op === 'insert' ? { id: change.id, version: null, properties: {} } : this.feature(change);
      if (change.op === 'delete' || !old) this.set(change, null);
      else {
        const geometry = change.geometry === undefined ? (old as Feature).geometry : change.geometry;
        this.set(change, { ...old, geometry, properties: { ...old.properties, ...change.properties } });
      }
    }
  }
}
