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
  const drawn = new Map<Geometry, { readonly feature: OlFeature; mark?: Mark; round: number }>();
  let round = 0;
  map.addLayer(layer);
  const stop = effect(() => {
    const [fresh, stale]: OlFeature[][] = [[], []];
    round++;
    for (const mark of marks()) {
      let shape = drawn.get(mark.geometry);
      if (!shape) {
        shape = { feature: new OlFeature(toOlGeometry(mark.geometry)), round };
        drawn.set(mark.geometry, shape);
        fresh.push(shape.feature);
      }
      if (shape.mark?.colour !== mark.colour || shape.mark.dashed !== mark.dashed)
        shape.feature.setStyle(markStyle(mark));
      shape.mark = mark;
      shape.round = round;
    }
    drawn.forEach((shape, geometry) => {
      if (shape.round !== round && drawn.delete(geometry)) stale.push(shape.feature);
    });
    source.removeFeatures(stale);
    if (fresh.length > 0) source.addFeatures(fresh);
    // An empty layer would still have its canvas cleared for each frame.
    layer.setVisible(drawn.size > 0);
  });
  return () => {
    stop();
    map.removeLayer(layer);
  };
}
