import { area, boxPolygon, buffer, formatWkt, fromParts, merge } from '@metes/geometry';
import { shown } from '@metes/geometry/testing/wkt';
import { expect, test } from 'vitest';
import { areas, drive, layerOf, SQUARE } from '../testing/drive.ts';
import { Checker } from './checker.ts';

const box = (...corners) => formatWkt(boxPolygon(corners));
const ROAD = 'LINESTRING (0 0, 20 0)';
const layerWith = (...shapes) => layerOf(shapes[0].split(' ')[0], ...shapes);

/** The layer `a` has the rules, and `b` is what they may name. */
async function checked(rules, own, others = [SQUARE]) {
  const named = rules.map((rule, at) => ({ id: `r${at}`, ...rule }));
  const user = drive(
    { a: { ...layerWith(...own), rules: named }, b: layerWith(...others) },
    { digitizing: { toolOptions: { 'check-dead-ends': false } } },
  );
  const checker = new Checker(user.editor);
  checker.start();
  const scan = () => user.step(({ project }) => checker.checkLayer(project.layer('a')));
  await scan();
  return { user, checker, scan, found: () => checker.findings.value.filter(({ rule }) => rule.id.startsWith('r')) };
}

const shapes = (user, layer) => user.features(layer).map(({ geometry }) => shown(geometry));

test.each([
  ['within', [box(8, 2, 12, 4)], [SQUARE], (user) => areas(user), [4]],
  ['coveredBy', [box(8, 2, 22, 4)], [SQUARE, box(10, 0, 20, 10)], (user) => areas(user), [24]],
  ['within', ['POINT (12 5)'], [SQUARE], shapes, ['POINT (10 5)']],
  ['noOverlap', [box(8, 2, 12, 4)], [SQUARE], (user) => [areas(user), areas(user, 'b')], [[4], [100]]],
  ['boundaryOn', ['POLYGON ((0 0, 10 0, 10.2 10.1, 0 10, 0 0))'], [SQUARE], shapes, [SQUARE]],
  ['onLine', ['POINT (5 2)'], [ROAD], shapes, ['POINT (5 0)']],
  ['endsOn', [ROAD], ['POINT (0 0)', 'POINT (20 1)'], shapes, ['LINESTRING (0 0, 20 1)']],
  ['containsOne', [SQUARE], ['POINT (50 50)'], (user) => shapes(user, 'b'), ['POINT (50 50)', 'POINT (5 5)']],
])('the first fix of %s mends %s in one step', async (type, own, others, read, expected) => {
  const { user, checker, found, scan } = await checked([{ type, layer: 'b' }], own, others);
  await user.step(() => checker.fix(found()[0]));
  expect([read(user), found(), user.edits().length, user.host.notices]).toEqual([expected, [], 1, []]);
  await user.run('save-edits');
  await scan();
  expect(found()).toEqual([]);
});

test('a crossing is mended by splitting both lines there, and several parts by a feature for each', async () => {
  const crossing = await checked([{ type: 'noCrossings' }], [ROAD, 'LINESTRING (5 -5, 5 5)']);
  await crossing.user.step(() => crossing.checker.fix(crossing.found()[0]));
  expect([crossing.user.features().length, crossing.found()]).toEqual([4, []]);
  const parts = await checked([{ type: 'singlePart' }], ['MULTIPOINT ((0 0), (1 1), (2 2))']);
  await parts.user.step(() => parts.checker.fix(parts.found()[0]));
  expect([parts.user.features().length, parts.found()]).toEqual([3, []]);
});

test('twenty lots whose corners are 20 cm apart are mended by Fix all, which is one undo step', async () => {
  const off = (at, corner, axis) => 0.1 * Math.sin(at * 12.9898 + corner * 78.233 + axis * 37.719);
  const lots = Array.from({ length: 20 }, (_, at) => {
    const x = (at % 5) * 20;
    const y = Math.floor(at / 5) * 20;
    const corners = [0, 1, 2, 3, 0].map(
      (corner) => `${x + (corner % 3 ? 20 : 0) + off(at, corner, 0)} ${y + (corner > 1 ? 20 : 0) + off(at, corner, 1)}`,
    );
    return `POLYGON ((${corners.join(', ')}))`;
  });
  const { user, checker, found, scan } = await checked([{ type: 'noOverlap' }, { type: 'noGaps' }], lots);
  const before = user.wkt();
  expect(new Set(found().map(({ rule }) => rule.type))).toEqual(new Set(['noOverlap', 'noGaps']));
  await user.step(() => checker.fixAll(found()));
  expect([found().map(({ amount }) => amount), user.edits().length, user.host.notices]).toEqual([[], 1, []]);

  const whole = merge(user.features().map(({ geometry }) => geometry));
  const [{ paths }, ...others] = whole.parts;
  const holes = paths.slice(1).map((ring) => fromParts([{ kind: 'polygon', paths: [ring] }], 'XY'));
  // Hairlines within the tolerance of 1.5 mm may stay.
  expect([others, holes.filter((hole) => buffer(hole, -0.00075))]).toEqual([[], []]);
  expect(areas(user).reduce((sum, each) => sum + each)).toBeCloseTo(area(whole), 2);
  await user.run('undo');
  expect(user.wkt()).toEqual(before);
  await user.run('redo').run('save-edits');
  await scan();
  expect(found()).toEqual([]);
});

test('Fix all leaves a missing parcel to be looked at, and says so', async () => {
  const ring = [0, 1, 2, 3, 5, 6, 7, 8].map((at) => [(at % 3) * 10, Math.floor(at / 3) * 10]);
  const { user, checker, found } = await checked(
    [{ type: 'noGaps' }],
    ring.map(([x, y]) => box(x, y, x + 10, y + 10)),
  );
  await user.step(() => checker.fixAll(found()));
  expect([found().length, user.edits(), user.host.notices]).toEqual([1, [], [expect.stringContaining('one by one')]]);
});

test('deleting a parcel among others shows its gap at once, until that is undone', async () => {
  const grid = [0, 10, 20].flatMap((y) => [0, 10, 20].map((x) => box(x, y, x + 10, y + 10)));
  const { user, found } = await checked([{ type: 'noGaps' }], grid);
  await user.step(({ selection }) => selection.select('a', [5])).run('delete-selected');
  expect(found()).toMatchObject([{ amount: '100 m²', cause: { id: 5 } }]);
  await user.run('undo');
  expect(found()).toEqual([]);
});

test('a feature that lies wholly on another is deleted, but not by Fix all', async () => {
  const { user, checker, found } = await checked([{ type: 'noOverlap' }], [SQUARE, box(2, 2, 4, 4)]);
  await user.step(() => checker.fixAll(found()));
  expect(user.edits()).toEqual([]);
  await user.step(() => checker.fix(found()[0]));
  expect([user.edits(), areas(user)]).toEqual([['Delete feature 2'], [100]]);
});
