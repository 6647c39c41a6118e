import { area, boxAround, distanceTo, type Geometry, type Position } from '@metes/geometry';
import { type Feature, isHiddenByStyle, type Layer } from '@metes/model';
import type { Stores } from '../editor.ts';
import type { Pointer } from '../input/events.ts';

const PICK_PIXELS = { mouse: 6, pen: 8, touch: 14 };

interface Picked {
  readonly layer: Layer;
  readonly feature: Feature;
}

function nearest(position: Position, reach: number, drawn: readonly [Feature, Geometry][]): Feature | undefined {
  const hits = drawn
    .map(([feature, geometry]) => ({ feature, geometry, away: distanceTo(geometry, position) }))
    .filter(({ away }) => away <= reach);
  // Of polygons that lie on each other, only the smaller could not be picked elsewhere.
  return hits.sort((a, b) => a.away - b.away || area(a.geometry) - area(b.geometry))[0]?.feature;
}

/** The visible feature under the pointer, from the first of `layers` that has one. */
export function pickFeature(
  { project, features }: Stores<'project' | 'features'>,
  layers: readonly Layer[],
  { position, device }: Pointer,
): Picked | null {
  const reach = project.pixels(PICK_PIXELS[device]);
  for (const layer of layers.filter(({ id }) => !project.hiddenLayerIds.value.has(id))) {
    const store = features.of(layer.id);
    const drawn = store.inMapBox(boxAround(position, reach)).flatMap((feature): [Feature, Geometry][] => {
      const geometry = store.mapGeometry(feature);
      return geometry && !isHiddenByStyle(layer.style, feature.properties) ? [[feature, geometry]] : [];
    });
    const feature = nearest(position, reach, drawn);
    if (feature) return { layer, feature };
  }
  return null;
}
