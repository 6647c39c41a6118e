import { type Box, type Geometry, SnapIndex } from '@metes/geometry';
import { type Feature, type FeatureId, isHiddenByStyle, type Layer } from '@metes/model';
import type { Stores } from '../editor.ts';
import type { Outline, OutlineEdge, OutlineVertex } from './outline.ts';
import { reproject } from './projection.ts';

export interface IndexKey {
  readonly layerId: string;
  readonly feature: Feature;
}

interface Followed {
  readonly keys: Map<string, IndexKey>;
  readonly stale: Set<FeatureId>;
}

interface CrsIndex {
  readonly shapes: SnapIndex<IndexKey>;
  readonly layers: Map<string, Followed>;
}

/** Accepts the features of `layers` that are drawn or, `withHidden`, all of them. */
export function inLayers(layers: readonly Layer[], withHidden = false): (key: IndexKey) => boolean {
  const styles = new Map(layers.map(({ id, style }) => [id, withHidden ? null : style]));
  return ({ layerId, feature }) =>
    styles.has(layerId) && !isHiddenByStyle(styles.get(layerId) ?? null, feature.properties);
}

/** Finds vertices and segments across layers. An index catches up only when it is asked. Reads are reactive. */
export class Outlines {
  readonly #stores: Stores<'project' | 'features'>;
  readonly #byCrs = new Map<string, CrsIndex>();

  constructor(stores: Stores<'project' | 'features'>) {
    this.#stores = stores;
  }

  /** Holds at least the loaded features of `layers`, by default in the map CRS. */
  index(layers: readonly Layer[], crs = this.#stores.project.mapCrs.value): SnapIndex<IndexKey> {
    const index = this.#byCrs.get(crs) ?? { shapes: new SnapIndex<IndexKey>(), layers: new Map() };
    this.#byCrs.set(crs, index);
    for (const layer of layers) this.#catchUp(index, layer, crs);
    return index.shapes;
  }

  /** For a hit in the map's index. */
  outline({ layerId, feature }: IndexKey, map: Geometry): Outline {
    return { layer: this.#stores.project.layer(layerId) as Layer, feature, stored: feature.geometry as Geometry, map };
  }

  /** A ring's first vertex is listed again as its last. */
  verticesIn(layers: readonly Layer[], mapBox: Box, filter = inLayers(layers)): OutlineVertex[] {
    const shapes = this.index(layers);
    return shapes.verticesIn(mapBox, filter).map(({ key, index, position }) => ({
      outline: this.outline(key, shapes.get(key) as Geometry),
      index,
      map: position,
    }));
  }

  /** Those whose bounds meet the box. */
  edgesIn(layers: readonly Layer[], mapBox: Box, filter = inLayers(layers)): OutlineEdge[] {
    const hits = this.index(layers).segmentsIn(mapBox, filter);
    return hits.map(({ key, geometry, segment }) => ({ outline: this.outline(key, geometry), map: segment }));
  }

  #catchUp({ shapes, layers }: CrsIndex, layer: Layer, crs: string): void {
    const { project, features } = this.#stores;
    const store = features.of(layer.id);
    store.track();
    if (!layers.has(layer.id)) {
      const stale = new Set(store.all().map(({ id }) => id));
      store.subscribe((ids) => {
        for (const id of ids) stale.add(id);
      });
      layers.set(layer.id, { keys: new Map(), stale });
    }
    const { keys, stale } = layers.get(layer.id) as Followed;
    const transform = project.transform(layer.crs ?? crs, crs);
    for (const id of stale) {
      const old = keys.get(String(id));
      const feature = store.get(id);
      if (old?.feature === feature) continue;
      if (old) shapes.delete(old);
      keys.delete(String(id));
      if (!feature?.geometry) continue;
      const key = { layerId: layer.id, feature };
      keys.set(String(id), key);
      shapes.set(key, reproject(feature.geometry, transform));
    }
    stale.clear();
  }
}
