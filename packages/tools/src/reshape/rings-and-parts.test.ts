import { expect, test } from 'vitest';
import { areas, draw, drive, layerOf, previewed, SQUARE } from '../testing/drive.ts';

const HOLED = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 2 4, 4 4, 4 2, 2 2))';
const fields = [
  { name: 'use', type: 'text' },
  { name: 'value', type: 'real', splitPolicy: 'ratio' },
];
const holed = () =>
  drive({ a: { ...layerOf('POLYGON', { wkt: HOLED, properties: { use: 'farm', value: 96 } }), fields } });

test('Add ring takes a shape, and refuses a ring that crosses itself or the outline', async () => {
  const user = holed();
  await draw(user.run('add-ring'), [5, 5], [8, 8], [8, 5], [5, 8]).key('Escape');
  await draw(user, [8, 5], [12, 5], [12, 8]).key('Escape');
  await user.run('rectangle-extent').clicks([5, 5], [8, 8]);
  expect([areas(user), user.host.notices]).toEqual([
    [87],
    [expect.stringContaining('crosses itself'), expect.stringContaining('inside a polygon')],
  ]);
});

test('Fill ring opens the form with the values of the parent', async () => {
  const user = holed();
  await draw(user.run('fill-ring'), [5, 5], [8, 5], [8, 8], [5, 8]);
  expect(user.host.asked[0].request.properties).toEqual({ use: 'farm', value: 9 });
  expect([areas(user), user.features()[0].properties.value]).toEqual([[87, 9], 87]);
});

test('Fill ring with Shift fills a hole that is there', async () => {
  const user = holed();
  await user.run('fill-ring').move(3, 3, { shift: true });
  expect(previewed(user)).toHaveLength(1);
  await user.answer(null).click(3, 3, { shift: true }).answer({ use: 'pond' }).click(3, 3, { shift: true });
  expect([areas(user), user.features()[1].properties.use]).toEqual([[96, 4], 'pond']);
});

test('Delete ring closes a hole, and does nothing elsewhere', async () => {
  const user = holed();
  await user.run('delete-ring').clicks([7, 7], [3, 3]);
  expect([user.wkt(), user.host.notices]).toEqual([[SQUARE], ['Click inside a hole of a polygon.']]);
});

test('Add part refuses an overlap, and Delete part takes parts until no geometry is left', async () => {
  const user = drive({ a: layerOf('MULTIPOLYGON', 'MULTIPOLYGON (((0 0, 10 0, 10 10, 0 10, 0 0)))') });
  await draw(user.click(5, 5).run('add-part'), [8, 2], [15, 2], [15, 8]).key('Escape');
  await draw(user, [12, 2], [15, 2], [15, 8]);
  expect([areas(user), user.host.notices]).toEqual([[109], [expect.stringContaining('overlaps')]]);
  await user.run('delete-part').click(5, 5);
  expect(user.wkt()).toEqual(['MULTIPOLYGON (((12 2, 15 2, 15 8, 12 2)))']);
  await user.click(14, 3);
  expect(user.wkt()).toEqual([null]);
});

test('Add part adds points, and says why a single-part layer takes none', async () => {
  const user = drive({ a: layerOf('MULTIPOINT', 'MULTIPOINT ((0 0))'), b: layerOf('POLYGON', SQUARE) });
  await user.click(0, 0).run('add-part').click(3, 4).activate('b').run('pan').click(5, 5).run('add-part');
  expect([user.wkt('a'), user.host.notices]).toEqual([
    ['MULTIPOINT ((0 0), (3 4))'],
    [expect.stringContaining('one part')],
  ]);
});

test('Reverse line turns the clicked part', async () => {
  const user = drive({ a: layerOf('MULTILINESTRING M', 'MULTILINESTRING M ((0 0 1, 9 0 2), (0 5 3, 9 5 4))') });
  await user.run('reverse-line').click(4, 5);
  expect(user.wkt()).toEqual(['MULTILINESTRING M ((0 0 1, 9 0 2), (9 5 4, 0 5 3))']);
});
