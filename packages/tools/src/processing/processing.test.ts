import { bounds } from '@metes/geometry';
import { shown, wkt } from '@metes/geometry/testing/wkt';
import { describe, expect, test } from 'vitest';
import { areas, drive, EAST_SQUARE, layerOf, SQUARE } from '../testing/drive.ts';
import { PROCESSING_COMMANDS } from './processing-commands.ts';

const withOptions = (layers, toolOptions = {}, scene = {}) => drive(layers, { digitizing: { toolOptions }, ...scene });
const posts = (count) => Array.from({ length: count }, (_, x) => `POINT (${x} 0)`);
const BENT = 'LINESTRING (0 0, 4 0.4, 8 0)';
const HOLED = 'POLYGON ((0 0, 9 0, 9 9, 0 0), (3 1, 4 1, 4 2, 3 1), (5 1, 8 1, 8 4, 5 1))';

test.each([
  ['buffer', { 'buffer-distance': -1 }, SQUARE, 'POLYGON ((1 1, 9 1, 9 9, 1 9, 1 1))'],
  ['simplify', {}, BENT, 'LINESTRING (0 0, 8 0)'],
  ['smooth', {}, BENT, 'LINESTRING (0 0, 3 0.3, 5 0.3, 8 0)'],
  ['densify', { 'densify-by': 'interval', 'densify-interval': 3 }, BENT, 'LINESTRING (0 0, 2 0.2, 4 0.4, 6 0.2, 8 0)'],
  ['orthogonalize', {}, BENT, 'LINESTRING (0 0.2, 4 0.2, 8 0.2)'],
  ['convex-hull', {}, HOLED, 'POLYGON ((0 0, 9 0, 9 9, 0 0))'],
  ['reverse', {}, BENT, 'LINESTRING (8 0, 4 0.4, 0 0)'],
  ['translate', { 'translate-x': 1, 'translate-y': -2 }, 'POINT (1 1)', 'POINT (2 -1)'],
  ['rotate', { 'process-rotate-angle': 90, 'process-anchor': 'point' }, 'POINT (0 1)', 'POINT (1 0)'],
  ['scale', { 'scale-y': 2 }, SQUARE, 'POLYGON ((0 -5, 10 -5, 10 15, 0 15, 0 -5))'],
  ['set-z', { 'set-Z': 7 }, 'POINT ZM (1 1 2 3)', 'POINT ZM (1 1 7 3)'],
  ['set-m', { 'set-M': 7 }, 'POINT ZM (1 1 2 3)', 'POINT ZM (1 1 2 7)'],
  ['snap-to-grid', {}, BENT, 'LINESTRING (0 0, 4 0, 8 0)'],
  ['remove-duplicates', { 'duplicates-tolerance': 0.1 }, 'LINESTRING (0 0, 0 0.05, 8 0)', 'LINESTRING (0 0, 8 0)'],
  ['delete-holes', { 'holes-area': 1 }, HOLED, 'POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 8 1, 8 4, 5 1))'],
])('%s with %o', async (id, options, before, after) => {
  const user = withOptions({ a: layerOf(before.split(' (')[0], before) }, options);
  await user.run(`process-${id}`);
  expect(user.features().map(({ geometry }) => shown(geometry))).toEqual([after]);
});

test('only what fits the layer is listed', () => {
  const listed = (geometryType) => {
    const { commands } = drive({ a: { geometryType } }).editor;
    return PROCESSING_COMMANDS.filter((each) => commands.state(each).relevant).map(({ id }) =>
      id.slice('process-'.length),
    );
  };
  expect(listed('POINT Z')).toEqual(['rotate', 'scale', 'set-z', 'snap-to-layer', 'snap-to-grid', 'translate']);
  expect(listed('MULTILINESTRING')).toEqual(expect.arrayContaining(['reverse', 'single-parts']));
  expect([listed('LINESTRING').includes('buffer'), listed(null)]).toEqual([false, []]);
});

test('without parameters it runs at once, and what falls apart becomes features', async () => {
  const user = drive({
    a: layerOf('POLYGON', 'POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))', EAST_SQUARE),
    b: layerOf('MULTIPOINT', 'MULTIPOINT ((0 0), (1 1))'),
  });
  await user.run('process-fix').activate('b').run('process-single-parts');
  expect([areas(user, 'a'), user.wkt(), user.host.asked]).toEqual([
    [25, 100, 25],
    ['MULTIPOINT ((0 0))', 'MULTIPOINT ((1 1))'],
    [],
  ]);
});

test('snapping loads the reference layer, and neighbours in one layer meet', async () => {
  const user = drive({
    a: layerOf('POINT', 'POINT (10.5 10)', 'POINT (30 0)', 'POINT (30.5 0)'),
    b: { geometryType: 'POLYGON', unloaded: [SQUARE] },
  });
  await user
    .run('process-snap-to-layer')
    .step(({ settings }) => settings.setDigitizing({ toolOptions: { 'snap-to-layer': 'a' } }))
    .run('process-snap-to-layer');
  expect(user.wkt()).toEqual(['POINT (10 10)', 'POINT (30.5 0)', 'POINT (30.5 0)']);
});

test('a selection limits it, it starts edit mode, and it names what it had to leave', async () => {
  const layer = layerOf('POLYGON', SQUARE, EAST_SQUARE, 'POLYGON ((0 20, 1 20, 1 21, 0 20))');
  const user = withOptions({ a: layer }, { 'buffer-distance': -1 }, { editing: false });
  await user.step(({ selection }) => selection.select('a', [1, 3])).run('process-buffer');
  expect([areas(user), user.host.asked[0].request.action(), user.editor.project.isEditing('a')]).toEqual([
    [64, 100, 0.5],
    'Modify selected features',
    true,
  ]);
  expect(user.host.notices).toEqual(['One feature was left as it is. Feature 3: Nothing would be left of it.']);
});

test('a buffer counts in metres on a layer in degrees', async () => {
  const layer = { ...layerOf('POLYGON', 'POLYGON ((9 60, 9.001 60, 9.001 60.001, 9 60.001, 9 60))'), crs: 'EPSG:4326' };
  const user = drive({ a: layer }, { mapCrs: 'EPSG:3857' });
  await user.run('process-buffer');
  const [west, south] = bounds(user.features()[0].geometry);
  expect([(9 - west) * 55_800, (60 - south) * 111_412]).toEqual([expect.closeTo(10, 2), expect.closeTo(10, 2)]);
});

describe('a whole layer', () => {
  const large = () =>
    withOptions({ a: { geometryType: 'POINT', features: posts(2), unloaded: posts(4100) } }, { 'translate-y': 5 });

  test('is read page by page, with its unsaved edits, into one undo step', async () => {
    const user = large();
    await user.click(0, 0).key('Delete').key('1').click(-9, 1).run('deselect').run('process-translate');
    expect([user.edits().at(-1), user.wkt().filter((each) => each.endsWith(' 5)')).length, user.wkt().at(-1)]).toEqual([
      'Translate (4,102 features)',
      4101,
      'POINT (-9 6)',
    ]);
    await user.run('undo');
    expect(user.wkt().filter((each) => each.endsWith(' 5)'))).toEqual([]);
  });

  test('is refused past the limit of a commit, before anything is read', async () => {
    const user = large();
    user.host.maxEdits = 4000;
    await user.run('process-translate');
    expect([user.edits(), user.features().length, user.host.notices]).toEqual([
      [],
      2,
      [expect.stringMatching(/4,102 features.*at most 4,000/)],
    ]);
  });

  function duringSecondPage(user, act) {
    const read = user.host.readPage.bind(user.host);
    user.host.readPage = (layer, request) => {
      if (request.cursor === '2000') act();
      return read(layer, request);
    };
  }

  test('shows progress, and can be cancelled', async () => {
    const user = large();
    const { jobs } = user.editor.tasks;
    let progress = 0;
    duringSecondPage(user, () => {
      progress = jobs.value[0].progress.value;
      jobs.value[0].cancel();
    });
    await user.run('process-translate');
    expect([progress, jobs.value, user.edits(), user.host.notices]).toEqual([0.48, [], [], []]);
  });

  test("builds on a teammate's change that arrives meanwhile", async () => {
    const user = large();
    duringSecondPage(user, () =>
      user.editor.features.of('a').put([{ id: 1, version: 9, geometry: wkt('POINT (7 7)'), properties: {} }]),
    );
    await user.run('process-translate');
    expect(user.wkt()[0]).toBe('POINT (7 12)');
  });
});

test('a selection that is not loaded is not taken for the whole layer', async () => {
  const user = withOptions({ a: layerOf('POINT', ...posts(2)) }, { 'translate-x': 1 });
  user.editor.selection.select('a', [1]);
  user.editor.features.of('a').evict([1]);
  await user.run('process-translate');
  expect(user.edits()).toEqual([]);
});
