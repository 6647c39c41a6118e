import { type Feature, type FeatureId, isDraftId } from '@metes/model';
import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { Features } from './features.ts';

export type SelectionMode = 'replace' | 'add' | 'remove' | 'toggle' | 'intersect';

type IdsByKey = ReadonlyMap<string, FeatureId>;

/** The selected features of each layer. They need not be loaded. Reads are reactive. */
export class Selection {
  readonly #features: Features;
  /** The layer whose selection the editor made, and not the user. */
  #incidental: string | null = null;
  readonly #chosen = signal<ReadonlyMap<string, readonly FeatureId[]>>(new Map());
  readonly #awaited = signal(0);

  /** Under today's keys, and without the features that are deleted or that the session no longer adds. */
  readonly #current: ReadonlySignal<ReadonlyMap<string, IdsByKey>> = computed(() => {
    const { fold } = this.#features.session();
    const present = (layer: string, chosen: FeatureId): [string, FeatureId][] => {
      const { id } = fold.current({ layer, id: chosen });
      const draft = fold.draftOf({ layer, id });
      return (draft ? draft.deleted : isDraftId(id) || this.#features.of(layer).isDeleted(id))
        ? []
        : [[String(id), id]];
    };
    return new Map(
      [...this.#chosen.value].map(([layer, ids]) => [layer, new Map(ids.flatMap((id) => present(layer, id)))]),
    );
  });

  constructor(features: Features) {
    this.#features = features;
  }

  ids(layer: string): FeatureId[] {
    return [...(this.#current.value.get(layer)?.values() ?? [])];
  }

  has(layer: string, id: FeatureId): boolean {
    return this.#current.value.get(layer)?.has(String(id)) ?? false;
  }

  /** The selected features that are loaded. */
  features(layer: string): Feature[] {
    return this.ids(layer).flatMap((id) => this.#features.of(layer).get(id) ?? []);
  }

  /** The layers in which something is selected. */
  layerIds(): string[] {
    return [...this.#current.value].filter(([, ids]) => ids.size > 0).map(([layer]) => layer);
  }

  select(layer: string, ids: readonly FeatureId[], mode: SelectionMode = 'replace'): void {
    if (layer === this.#incidental) this.#incidental = null;
    const given = new Set(ids.map(String));
    const stays = (id: FeatureId): boolean => mode === 'add' || given.has(String(id)) === (mode === 'intersect');
    const kept = mode === 'replace' ? [] : this.ids(layer).filter(stays);
    const added = mode === 'remove' || mode === 'intersect' ? [] : ids;
    const fresh = mode === 'toggle' ? added.filter((id) => !this.has(layer, id)) : added;
    this.#chosen.value = new Map(this.#chosen.peek()).set(layer, [...kept, ...fresh]);
  }

  /** The user has chosen other features, and what is selected now is not what they mean. */
  get isLoading(): boolean {
    return this.#awaited.value > 0;
  }

  /** For work that has to load something before it can `select`. */
  async load<T>(work: () => Promise<T>): Promise<T> {
    this.#awaited.value = this.#awaited.peek() + 1;
    try {
      return await work();
    } finally {
      this.#awaited.value = this.#awaited.peek() - 1;
    }
  }

  /** For a feature that has just been made, so that the inspector shows it. */
  selectIncidentally(layer: string, ids: readonly FeatureId[]): void {
    if (this.#incidental !== layer) this.dropIncidental();
    this.select(layer, ids);
    this.#incidental = layer;
  }

  dropIncidental(): void {
    if (this.#incidental !== null) this.select(this.#incidental, []);
  }

  /** Holds on to saved features by their keys, in place of their draft ids. */
  followKeys(): void {
    this.#chosen.value = new Map(this.layerIds().map((layer) => [layer, this.ids(layer)]));
  }

  /** In all layers. */
  clear(): void {
    this.#chosen.value = new Map();
  }
}
