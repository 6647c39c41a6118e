import { expect, test } from 'vitest';
import { areas, drive, layerOf, SQUARE, verticesOf } from '../testing/drive.ts';

const WIDE = 'POLYGON ((10 0, 40 0, 40 10, 10 10, 10 0))';
const fields = [
  { name: 'code', type: 'text', unique: true },
  { name: 'use', type: 'text' },
  { name: 'state', type: 'text', default: 'draft' },
  { name: 'value', type: 'real', mergePolicy: 'sum' },
  { name: 'slope', type: 'real', mergePolicy: 'weighted' },
  { name: 'note', type: 'text', mergePolicy: 'unset' },
];
const small = { code: 'A', use: 'yard', state: 'open', value: 0.1, slope: 8, note: 'a' };
const large = { code: 'B', use: 'farm', state: 'done', value: 0.2, slope: 4, note: 'b' };

function selected(second = WIDE, type = 'POLYGON') {
  const layer = { ...layerOf(type, { wkt: SQUARE, properties: small }, { wkt: second, properties: large }), fields };
  return drive({ a: layer }).step(({ selection }) => selection.select('a', [1, 2]));
}

test('merging keeps the key of the largest, and starts from the policies', async () => {
  const user = selected();
  await user.run('merge-features');
  expect(user.features()).toMatchObject([
    { id: 2, properties: { code: 'B', use: 'farm', state: 'draft', value: 0.3, slope: 5, note: null } },
  ]);
  expect([areas(user), user.editor.selection.ids('a')]).toEqual([[400], [2]]);
});

test('features that lie apart merge only where the layer holds several parts', async () => {
  const apart = 'POLYGON ((20 0, 30 0, 30 10, 20 0))';
  const single = selected(apart);
  const multi = selected(apart, 'MULTIPOLYGON');
  await single.run('merge-features');
  await multi.run('merge-features');
  expect([single.edits(), single.host.asked, single.host.notices]).toEqual([
    [],
    [],
    [expect.stringContaining('join up')],
  ]);
  expect(areas(multi)).toEqual([150]);
});

test('merging attributes leaves geometries, unique values and skipped fields', async () => {
  const user = selected();
  await user.answer(null).run('merge-attributes').run('merge-attributes');
  const shared = { use: 'farm', state: 'done' };
  expect(user.features().map(({ properties }) => properties)).toEqual([
    { ...small, ...shared },
    { ...large, ...shared },
  ]);
  expect([user.wkt(), user.edits().length]).toEqual([[SQUARE, WIDE], 1]);
});

test('the grid leaves the vertices of all merged features alone', async () => {
  const user = drive({ a: { ...layerOf('POLYGON', SQUARE, WIDE), precision: 7 } });
  await user.step(({ selection }) => selection.select('a', [1, 2])).run('merge-features');
  expect(areas(user)).toEqual([400]);
});

//  +----+----+
//  | 1  :  2 |
//  +--+-+--+-+
//     | 3  |
//     +----+
test('a merge keeps each vertex of the outer boundary, also on a straight side, as a neighbour may share it', async () => {
  const west = 'POLYGON ((0 0, 6 0, 10 0, 10 4, 10 10, 0 10, 0 0))';
  const east = 'POLYGON ((10 0, 17 0, 20 0, 20 10, 10 10, 10 4, 10 0))';
  const user = drive({ a: layerOf('POLYGON', west, east, 'POLYGON ((6 0, 6 -5, 17 -5, 17 0, 10 0, 6 0))') });
  await user.step(({ selection }) => selection.select('a', [1, 2])).run('merge-features');
  expect(new Set(verticesOf(user, 'a', 0).map(String))).toEqual(
    new Set(['0,0', '6,0', '10,0', '17,0', '20,0', '20,10', '10,10', '0,10']),
  );
});
