import type { Stores } from '@metes/editor';
import { type Box, bounds, boxesIntersect, equalGeometries, type Geometry, growBox } from '@metes/geometry';
import { equalValues, type FeatureId, type LayerStyle, type Properties, propertyOf } from '@metes/model';
import { untracked } from '@preact/signals';
import type { FeatureLike } from 'ol/Feature.js';
import OlFeature from 'ol/Feature.js';
import type VectorSource from 'ol/source/Vector.js';
import { together } from '../ui/together.ts';
import { toOlGeometry } from './ol-geometry.ts';

const VALUES = 'values';
/** Around the view, as a share of its size: more than the image of a layer and its largest markers reach. */
const MARGIN = 0.3;

interface Drawn {
  readonly picture: OlFeature;
  readonly geometry: Geometry;
}

export function valuesOf(picture: FeatureLike): Properties {
  return picture.get(VALUES);
}

function looksSame(style: LayerStyle | null | undefined, a: Properties, b: Properties): boolean {
  const names = [style?.field, style?.labelField, style?.rotationField, style?.offsetField];
  return names.every((name) => name === undefined || equalValues(propertyOf(a, name), propertyOf(b, name)));
}

function meets(geometry: Geometry | null | undefined, box: Box): boolean {
  const own = geometry && bounds(geometry);
  return Boolean(own && boxesIntersect(own, box));
}

/**
 * Keeps `source` a picture of a layer's features, and returns a function that stops it. Any change of a source draws
 * all in view again, so one that does not show is made silently, and one that is out of sight waits.
 */
export function mirrorStore(
  { project, features }: Stores<'features' | 'project'>,
  layer: string,
  source: VectorSource,
): () => void {
  const store = features.of(layer);
  const drawn = new Map<string, Drawn>();
  const waiting = new Set<string>();
  const redraw = (): void => {
    const stale: OlFeature[] = [];
    const fresh: OlFeature[] = [];
    for (const key of waiting) {
      const old = drawn.get(key);
      const feature = store.get(key);
      const geometry = store.mapGeometry(feature);
      if (old) stale.push(old.picture);
      drawn.delete(key);
      if (!feature || !geometry) continue;
      const picture = new OlFeature({ geometry: toOlGeometry(geometry), [VALUES]: feature.properties });
      drawn.set(key, { picture, geometry });
      fresh.push(picture);
    }
    waiting.clear();
    if (drawn.size === fresh.length) source.clear(true);
    else source.removeFeatures(stale);
    source.addFeatures(fresh);
  };
  const update = (ids: readonly FeatureId[]): void => {
    const { box } = project.viewport.peek();
    const style = project.layer(layer)?.style;
    const near = growBox(box, MARGIN * Math.max(box[2] - box[0], box[3] - box[1]));
    let shows = false;
    for (const key of ids.map(String)) {
      const old = drawn.get(key);
      const feature = store.get(key);
      const geometry = store.mapGeometry(feature);
      const isSame = old && feature && equalGeometries(old.geometry, geometry);
      if (isSame && looksSame(style, valuesOf(old.picture), feature.properties)) {
        old.picture.set(VALUES, feature.properties, true);
        continue;
      }
      waiting.add(key);
      shows ||= meets(geometry, near) || meets(old?.geometry, near);
    }
    if (shows) redraw();
  };
  update(store.all().map(({ id }) => id));
  return together(
    store.subscribe(update),
    project.viewport.subscribe(() => void (waiting.size > 0 && untracked(redraw))),
  );
}
