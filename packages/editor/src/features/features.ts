import type { EditSession } from '@metes/buffer';
import type { Feature, FeatureId, FeatureRef } from '@metes/model';
import { batch, effect, signal, untracked } from '@preact/signals-core';
import type { Project } from '../project.ts';
import { FeatureStore } from './feature-store.ts';

/** The feature stores of all layers, kept in step with the edit session and the map CRS. */
export class Features {
  readonly dispose: () => void;
  readonly #project: Project;
  readonly #stores = new Map<string, FeatureStore>();
  readonly #sessionRevision = signal(0);

  constructor(project: Project) {
    this.#project = project;
    this.dispose = effect(() => {
      void project.mapCrs.value;
      const session = project.session.value;
      for (const store of this.#stores.values()) store.refresh();
      return session.subscribe((touched) => untracked(() => batch(() => this.#refresh(touched))));
    });
  }

  of(layerId: string): FeatureStore {
    let store = this.#stores.get(layerId);
    if (!store) {
      store = new FeatureStore(layerId, this.#project);
      store.refresh();
      this.#stores.set(layerId, store);
    }
    return store;
  }

  /** Follows a new feature to the key that saving gave it. */
  get(feature: FeatureRef): Feature | undefined {
    const { layer, id } = this.session().fold.current(feature);
    return this.of(layer).get(id);
  }

  /** The edit session, read so that a computed value or a component follows each change in it. */
  session(): EditSession {
    void this.#sessionRevision.value;
    return this.#project.session.value;
  }

  #refresh(touched: readonly FeatureRef[]): void {
    const byLayer = new Map<string, FeatureId[]>();
    for (const { layer, id } of touched) if (!byLayer.get(layer)?.push(id)) byLayer.set(layer, [id]);
    for (const [layer, ids] of byLayer) this.of(layer).refresh(ids);
    this.#sessionRevision.value++;
  }
}
