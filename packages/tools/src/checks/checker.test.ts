import { boxPolygon, formatWkt } from '@metes/geometry';
import { shown, wkt } from '@metes/geometry/testing/wkt';
import { describe, expect, test } from 'vitest';
import { areas, drive, EAST_SQUARE, layerOf, SQUARE, verticesOf } from '../testing/drive.ts';
import { Checker } from './checker.ts';

const box = (...corners) => formatWkt(boxPolygon(corners));

function checked(layer, scene) {
  const user = drive({ a: layer }, scene);
  const checker = new Checker(user.editor);
  checker.start();
  return {
    user,
    checker,
    found: () =>
      checker.findings.value
        .map(({ rule, ids, amount }) => [rule.id.replace(/^\W/, ''), ...ids, amount].join(' ').trim())
        .sort(),
    scan: () => user.step(({ project }) => checker.checkLayer(project.layer('a'))),
    fix: (nth = 0) => user.step(() => checker.fix(checker.findings.value[0], nth)),
  };
}

//  +----+----+
//  |    |_|  |   a notch between two parcels
//  +----+----+
const NOTCHED = 'POLYGON ((10 0, 20 0, 20 10, 10 10, 10 6, 11 6, 11 4, 10 4, 10 0))';

test.each([
  ['invalid 1 The boundary crosses itself.', ['POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))'], [[25, 25], []]],
  ['duplicate 1 2', [SQUARE, 'POLYGON ((10 0, 0 0, 0 10, 10 10, 10 0))'], [[100], [100]]],
  [
    'overlap 1 2 12 m²',
    [SQUARE, box(8, 2, 15, 8)],
    [
      [100, 30],
      [88, 42],
    ],
  ],
  [
    'gap 1 2 2 m²',
    [SQUARE, NOTCHED],
    [
      [100, 100],
      [100, 98, 2],
    ],
  ],
  ['sliver 2 1 m²', [SQUARE, box(10, 0, 10.1, 10)], [[101], [100]]],
])('finds "%s", and each fix mends it in one step', async (expected, unloaded, results) => {
  const { user, found, scan, fix } = checked({ geometryType: 'POLYGON', unloaded }, { editing: false });
  await scan();
  for (const [nth, sizes] of results.entries()) {
    expect(found()).toEqual([expected]);
    await fix(nth);
    expect([areas(user), found(), user.edits().length, user.host.notices]).toEqual([sizes, [], 1, []]);
    await user.run('undo');
  }
});

test.each([
  ['LINESTRING (5 9, 5 0.5)', 'LINESTRING (5 9, 5 0)'],
  ['LINESTRING (5 9, 7 -1)', 'LINESTRING (5 9, 6.8 0)'],
])('connects the end of %s', async (line, mended) => {
  const { user, found, scan, fix } = checked(layerOf('LINESTRING', 'LINESTRING (0 0, 10 0)', line), {
    digitizing: { toolOptions: { 'check-dead-ends': false } },
  });
  await scan();
  expect(found()).toEqual([expect.stringMatching(/^dangle 2 [\d.]+ m$/)]);
  await fix();
  expect([shown(user.features()[1].geometry), verticesOf(user, 'a', 0)[1], found()]).toEqual([
    mended,
    verticesOf(user)[1],
    [],
  ]);
});

test('dead ends are listed by a check of the layer, but not ends that meet a line or their own', async () => {
  const { found, scan } = checked(
    layerOf('LINESTRING', 'LINESTRING (0 0, 30 10)', 'LINESTRING (10 3.3333333333333335, 10 20, 15 20, 10 15)'),
  );
  await scan();
  expect(found()).toEqual(['dangle 1 10.5 m', 'dangle 1 18 m']);
});

test('touching and courtyards are no faults, and neither are openings over the size that is set', async () => {
  const yard = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 2 4, 4 4, 2 2))';
  const { found, scan } = checked(
    layerOf('POLYGON', yard, 'POLYGON ((10 0, 10 -30, 50 -30, 50 10, 10 10, 10 8, 40 8, 40 2, 10 2, 10 0))'),
    { digitizing: { toolOptions: { 'check-largest-gap': 100 } } },
  );
  await scan();
  expect(found()).toEqual([]);
});

test('edits are checked as they are made, against neighbours that are not loaded, and through saving', async () => {
  const { user, found, fix } = checked({
    geometryType: 'POLYGON',
    unloaded: [SQUARE, box(30, 0, 40, 10), box(35, 0, 45, 10)],
  });
  await user.run('rectangle-extent').clicks([8, 2], [15, 8]);
  expect(found()).toEqual([expect.stringMatching(/^overlap 1 new-\S+ 12 m²$/)]);
  await user.run('undo');
  expect(found()).toEqual([]);
  await user.run('redo').run('save-edits');
  expect(found()).toEqual(['overlap 1 101 12 m²']);
  await fix();
  expect(found()).toEqual([]);
});

test.each([true, false])('a check of the layer has the unsaved edits too, with live checks %s', async (isLive) => {
  const digitizing = { toolOptions: { 'check-live': isLive } };
  const { user, found, scan } = checked(layerOf('POLYGON', SQUARE), { digitizing });
  await user.run('rectangle-extent').clicks([8, 2], [15, 8]);
  await scan();
  expect(found()).toEqual([expect.stringMatching(/^overlap 1 new-\S+ 12 m²$/)]);
});

test('an edit of the fields of a feature that is not loaded starts no check', async () => {
  const { user, found } = checked({ geometryType: 'POLYGON', unloaded: [SQUARE, SQUARE] });
  const stored = { id: 1, version: 1, geometry: wkt(SQUARE), properties: {} };
  const changes = [{ op: 'update', layer: 'a', id: 1, properties: { name: 'Lot 1' } }];
  await user.step(({ features }) => void features.session().record({ label: 'Rename', changes }, () => stored));
  expect([user.edits(), found()]).toEqual([['Rename'], []]);
});

test('a fault that a teammate has mended is not fixed again', async () => {
  const { user, found, scan, fix } = checked(layerOf('POLYGON', SQUARE, SQUARE));
  await scan();
  user.editor.features.of('a').put([{ id: 1, version: 5, geometry: wkt(EAST_SQUARE), properties: {} }]);
  await fix();
  expect([found(), user.edits(), user.host.notices]).toEqual([[], [], [expect.stringContaining('changed meanwhile')]]);
});

describe('a layer that takes several pages', () => {
  // Two parcels overlap, and a hairline runs between two rows.
  const cells = Array.from({ length: 34 * 34 }, (_, at) => {
    const x = (at % 34) * 10;
    const y = Math.floor(at / 34) * 10;
    return box(x, y, x + (x === 160 && y === 160 ? 11 : 10), y + (y === 50 && x > 0 && x < 330 ? 9.9 : 10));
  });

  test('has each fault found once and whole, without being loaded', async () => {
    const { user, checker, found, scan } = checked({ geometryType: 'POLYGON', unloaded: cells });
    await scan();
    expect([found(), user.features(), checker.scans.value.get('a')]).toEqual([
      [expect.stringMatching(/^gap .* 32 m²$/), 'overlap 561 562 10 m²'],
      [],
      'complete',
    ]);
  });

  test('can be cancelled', async () => {
    const { user, checker, scan } = checked({ geometryType: 'POLYGON', unloaded: cells });
    user.editor.tasks.jobs.subscribe(([job]) => job && queueMicrotask(job.cancel));
    await scan();
    expect([checker.findings.value, checker.scans.value.get('a')]).toEqual([[], 'stopped']);
  });
});

test('the edited feature gives way first, and the grid does not undo the fix', async () => {
  const { user, found, fix } = checked({ ...layerOf('POLYGON', SQUARE, box(10.5, 0, 20, 10)), precision: 1 });
  await user.run('move').clicks([0, 0], [2, 0]);
  await fix();
  expect([areas(user), found()]).toEqual([[85, 95], []]);
});

test("a finding goes when a teammate's commit mends or deletes its feature, and stays when that is only unloaded", async () => {
  const { user, found, scan } = checked(layerOf('POLYGON', SQUARE, box(8, 2, 15, 8), box(-5, 2, 1, 8)));
  const store = user.editor.features.of('a');
  await scan();
  await user.step(() => user.host.commit([{ op: 'update', layer: 'a', id: 2, geometry: wkt(box(10, 2, 15, 8)) }]));
  expect(found()).toEqual(['overlap 1 3 6 m²']);
  const third = store.stored(3);
  await user.step(() => store.evict([3])).step(() => store.put([third]));
  expect(found()).toEqual(['overlap 1 3 6 m²']);
  await user.step(() => user.host.commit([{ op: 'delete', layer: 'a', id: 3 }]));
  expect(found()).toEqual([]);
});

test.each([
  ['POLYGON', box(10, 0, 10.1, 10), 25, [1025]],
  [
    'MULTIPOLYGON',
    'MULTIPOLYGON (((10 0, 10.1 0, 10.1 10, 10 10, 10 0)), ((20 0, 29.9 0, 29.9 10, 20 10, 20 0)))',
    500,
    [1005, 495],
  ],
])('a sliver of a %s brings its value along', async (geometryType, wkt, value, expected) => {
  const fields = [{ name: 'value', type: 'integer', splitPolicy: 'ratio', mergePolicy: 'sum' }];
  const unloaded = [
    { wkt: SQUARE, properties: { value: 1000 } },
    { wkt, properties: { value } },
  ];
  const { user, scan, fix } = checked({ geometryType, fields, unloaded }, { editing: false });
  await scan();
  await fix(0);
  expect(user.features().map(({ properties }) => properties.value)).toEqual(expected);
});
