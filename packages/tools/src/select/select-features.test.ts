import { expect, test } from 'vitest';
import { draw, drive, layerOf, SQUARE } from '../testing/drive.ts';

const posts = () => drive({ a: layerOf('POINT', 'POINT (1 1)', 'POINT (8 8)', 'POINT (20 1)') });
const TRIANGLE = [
  [0, 0],
  [10, 0],
  [0, 10],
];

test('a polygon selects what it covers, not what its box does, and Shift adds', async () => {
  const user = posts();
  await draw(user.run('select-polygon'), ...TRIANGLE);
  expect(user.editor.selection.ids('a')).toEqual([1]);
  await user.clicks([19, 0], [25, 0], [19, 5]).key('Shift+Enter');
  expect(user.editor.selection.ids('a')).toEqual([1, 3]);
});

test('freehand selects what a drag goes round, and Ctrl removes', async () => {
  const user = posts();
  await user
    .run('select-freehand')
    .drag([
      [0, 0],
      [30, 0],
      [0, 30],
    ])
    .drag(TRIANGLE, { ctrl: true });
  expect(user.editor.selection.ids('a').sort()).toEqual([2, 3]);
});

test('a feature that a teammate deletes leaves the selection, and one keyed "new-york" stays', () => {
  const { selection, features } = drive({ a: layerOf('POLYGON', SQUARE) }).editor;
  features.of('a').put([{ id: 'new-york', version: 1, geometry: null, properties: {} }]);
  selection.select('a', [1, 'new-york']);
  expect(selection.ids('a')).toEqual([1, 'new-york']);
  features.of('a').remove([1], 2);
  expect(selection.ids('a')).toEqual(['new-york']);
});
