import { Driver } from '@metes/editor/driver';
import { point } from '@metes/geometry';
import VectorSource from 'ol/source/Vector.js';
import { expect, it } from 'vitest';
import { mirrorStore, valuesOf } from './mirror-store.ts';

function mirrored() {
  const style = { type: 'single', symbol: {}, labelField: 'name' };
  const { editor } = new Driver([], { layers: { a: { geometryType: 'POINT', features: ['POINT (5 5)'], style } } });
  const look = (box) => Object.assign(editor.project.viewport, { value: { box, unitsPerPixel: 1 } });
  const source = new VectorSource();
  look([0, 0, 10, 10]);
  mirrorStore(editor, 'a', source);
  let version = 0;
  return {
    look,
    shown: () => source.getFeatures().map((each) => [each.getGeometry().getFirstCoordinate()[0], valuesOf(each)]),
    /** Whether the map has to draw again. */
    put(id, x, properties = {}) {
      const before = source.getRevision();
      editor.features.of('a').put([{ id, version: ++version, geometry: point([x, 5]), properties }]);
      return source.getRevision() !== before;
    },
  };
}

it('draws again for a value only if the style uses it', () => {
  const { put, shown } = mirrored();
  expect([put(1, 5, { height: 2 }), shown()]).toEqual([false, [[5, { height: 2 }]]]);
  expect([put(1, 5, { name: 'Well' }), shown()]).toEqual([true, [[5, { name: 'Well' }]]]);
});

it('draws what leaves the view at once, and what stays out of sight when the view moves', () => {
  const { put, look, shown } = mirrored();
  expect([put(1, 100), put(1, 200), shown()]).toEqual([true, false, [[100, {}]]]);
  look([195, 0, 205, 10]);
  expect(shown()).toEqual([[200, {}]]);
});
