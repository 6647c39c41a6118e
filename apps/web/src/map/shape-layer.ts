import type { Geometry } from '@metes/geometry';
import { effect } from '@preact/signals';
import OlFeature from 'ol/Feature.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import VectorSource from 'ol/source/Vector.js';
import { Circle, Fill, Stroke, Style } from 'ol/style.js';
import type { Mark } from '../workspace/camera.ts';
import { toOlGeometry } from './ol-geometry.ts';

const styles = new Map<string, Style>();

function markStyle({ colour, dashed }: Mark): Style {
  const key = `${colour}${dashed ?? false}`;
  const known = styles.get(key);
  if (known) return known;
  const stroke = new Stroke({ color: colour, width: 2.25, lineDash: dashed ? [5, 5] : undefined });
  const fill = new Fill({ color: `${colour}${dashed ? '14' : '30'}` });
  const style = new Style({ stroke, fill, image: new Circle({ radius: 8, stroke, fill }) });
  styles.set(key, style);
  return style;
}

/** Draws whatever `marks` gives, following the signals that it reads. Returns a function that removes the layer. */
export function addShapeLayer(map: OlMap, zIndex: number, marks: () => readonly Mark[]): () => void {
  const source = new VectorSource({ wrapX: false });
  const layer = new VectorLayer({ source, zIndex });
  let drawn = new Map<Geometry, OlFeature>();
  map.addLayer(layer);
  const stop = effect(() => {
    const wanted = new Map<Geometry, OlFeature>();
    for (const mark of marks()) {
      const feature =
        wanted.get(mark.geometry) ?? drawn.get(mark.geometry) ?? new OlFeature(toOlGeometry(mark.geometry));
      const style = markStyle(mark);
      if (feature.getStyle() !== style) feature.setStyle(style);
      wanted.set(mark.geometry, feature);
    }
    const onlyIn = (a: typeof drawn, b: typeof drawn): OlFeature[] =>
      [...a].flatMap(([key, each]) => (b.has(key) ? [] : each));
    source.removeFeatures(onlyIn(drawn, wanted));
    const fresh = onlyIn(wanted, drawn);
    if (fresh.length > 0) source.addFeatures(fresh);
    drawn = wanted;
  });
  return () => {
    stop();
    map.removeLayer(layer);
  };
}
