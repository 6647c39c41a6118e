import { formatWkt } from '@metes/geometry';
import { expect, test } from 'vitest';
import { drive, layerOf, setOption, verticesOf } from '../testing/drive.ts';

const fields = [
  { name: 'code', type: 'text', unique: true },
  { name: 'kind', type: 'text', default: 'pillar' },
] as const;
const hydrants = { hydrants: { ...layerOf('POINT'), fields } };
const band = (user) => user.overlays('rubberBand').map(({ geometry }) => formatWkt(geometry));

test('the rubber band follows the pointer, and a right-click finishes without adding its own point', async () => {
  const user = drive({ a: layerOf('MULTIPOLYGON') });
  await user.key('3').clicks([0, 0], [4, 0]).move(4, 3);
  expect(band(user)).toEqual(['POLYGON ((0 0, 4 0, 4 3, 0 0))']);
  expect(user.overlays('label')[0].lines).toEqual(['3.00 m', '90.00°', '6.00 m²']);
  await user.click(4, 3).rightClick(9, 9);
  expect([user.wkt(), band(user)]).toEqual([['MULTIPOLYGON (((0 0, 4 0, 4 3, 0 0)))'], []]);
});

test.each(['Backspace', 'Delete', 'Ctrl+Z'])('%s takes back the last point', async (key) => {
  const user = drive({ a: layerOf('LINESTRING') });
  await user.key('2').clicks([0, 0], [1, 1], [5, 5]).key(key).click(2, 0).key('Enter');
  expect(user.wkt()).toEqual(['LINESTRING (0 0, 1 1, 2 0)']);
});

test('a sketch that is too short is kept', async () => {
  const user = drive({ a: layerOf('POLYGON') });
  await user.key('3').clicks([0, 0], [4, 0], [4, 0]).rightClick();
  expect(user.host.notices).toEqual([expect.stringContaining('at least three points')]);
  await user.click(4, 4).rightClick();
  expect(user.wkt()).toEqual(['POLYGON ((0 0, 4 0, 4 4, 0 0))']);
});

test.each(['mouse', 'touch', 'pen'])('a double click by %s finishes', async (device) => {
  const user = drive({ a: layerOf('LINESTRING') });
  await user.key('2').click(0, 0, { device }).doubleClick(3, 3, { device });
  expect(user.wkt()).toEqual(['LINESTRING (0 0, 3 3)']);
});

test('dragging pans the map and leaves the sketch alone', async () => {
  const user = drive({ a: layerOf('LINESTRING') });
  await user
    .key('2')
    .click(0, 0)
    .drag([
      [5, 5],
      [8, 8],
    ]);
  expect(user.consumed).toBe(false);
  await user.click(1, 1).rightClick();
  expect(user.wkt()).toEqual(['LINESTRING (0 0, 1 1)']);
});

test('the form starts from the defaults, and cancelling it adds nothing', async () => {
  const user = drive(hydrants);
  await user.key('1').answer(null).click(1, 1);
  expect([user.host.asked[0].request.properties, user.edits()]).toEqual([{ kind: 'pillar' }, []]);
});

test('reuses the last values except unique ones, and can skip the form', async () => {
  const user = drive(hydrants, { digitizing: { reuseValues: true } });
  await user.key('1').answer({ code: 'H-1', kind: 'wall' }).click(1, 1);
  await user.step(({ settings }) => settings.setDigitizing({ suppressForm: true })).doubleClick(2, 2);
  expect(user.features().map(({ properties }) => properties)).toEqual([
    { code: 'H-1', kind: 'wall' },
    { kind: 'wall' },
  ]);
  expect(user.host.asked).toHaveLength(1);
});

test('adds a record to a plain table', async () => {
  const user = drive({ owners: { geometryType: null, fields } });
  await user.answer({ code: 'x' }).key('Ctrl+.');
  expect(user.features()).toMatchObject([{ geometry: null, properties: { code: 'x' } }]);
});

test('new vertices get the default Z and M, or those of what they snap to', async () => {
  const user = drive(
    { a: layerOf('LINESTRING ZM'), b: layerOf('LINESTRING Z', 'LINESTRING Z (0 0 10, 10 0 20)') },
    { digitizing: { defaultZ: 3, defaultM: 4 } },
  );
  await user.key('2').clicks([5, 0.1], [5, 5]).rightClick();
  expect(user.wkt()).toEqual(['LINESTRING ZM (5 0 15 4, 5 5 3 4)']);
});

test('streams points at the set spacing between clicks, and mixes with segments', async () => {
  const user = drive({ a: layerOf('LINESTRING') });
  await user
    .key('R')
    .step(setOption('Spacing', 50))
    .click(0, 0)
    .move(0.5, 0)
    .move(1, 0)
    .move(2, 1)
    .click(2, 1)
    .move(7, 7);
  await user.key('R').click(9, 0).move(12, 12).rightClick();
  expect(user.wkt()).toEqual(['LINESTRING (0 0, 1 0, 2 1, 9 0)']);
});

test('a pen streams while it is down', async () => {
  const user = drive({ a: layerOf('LINESTRING') });
  await user.key('R').drag(
    [
      [0, 0],
      [1, 0],
      [2, 1],
    ],
    { device: 'pen' },
  );
  expect(user.consumed).toBe(true);
  await user.key('Enter');
  expect(verticesOf(user)).toEqual([
    [0, 0],
    [1, 0],
    [2, 1],
  ]);
});

test('a layer that requires validity refuses a bow-tie before the form, and gives the sketch back', async () => {
  const user = drive({ a: { ...layerOf('POLYGON'), fields, requireValid: true } });
  await user.key('3').clicks([0, 0], [4, 4], [4, 0], [0, 4]).rightClick();
  expect([user.host.notices, user.host.asked]).toEqual([[expect.stringContaining('valid geometries only')], []]);
  await user.key('Backspace').rightClick();
  expect(user.wkt()).toEqual(['POLYGON ((0 0, 4 4, 4 0, 0 0))']);
});
