import { Rebaser } from '@metes/editor/rebaser';
import { area, boxPolygon, formatWkt } from '@metes/geometry';
import { describe, expect, test } from 'vitest';
import { draw, drive } from './testing/drive.ts';

/* Two people work with the real tools on the same saved features. One saves, and the other's edits are done again. */

const box = (...corners) => formatWkt(boxPolygon(corners));
const WEST = box(-20, -10, 0, 10);
const MID = box(0, -10, 20, 10);
const EAST = box(20, -10, 40, 10);
const fields = [
  { name: 'owner', type: 'text' },
  { name: 'value', type: 'integer', splitPolicy: 'ratio', mergePolicy: 'sum' },
];

function person(shapes) {
  const features = shapes.map((wkt) => ({ wkt, properties: { owner: 'Ana', value: 1000 } }));
  const snapping = { topological: true, avoidOverlap: 'activeLayer' };
  return drive({ a: { geometryType: 'POLYGON', fields, features } }, { snapping });
}

const select = (user, ...ids) => user.step(({ selection }) => selection.select('a', ids));
const cut = (from, to) => (user) => draw(user.run('split-features'), from, to);
const merge =
  (...ids) =>
  (user) =>
    select(user, ...ids).run('merge-features');
const add =
  (...corners) =>
  (user) =>
    user.run('rectangle-extent').clicks(corners.slice(0, 2), corners.slice(2));
const moveCorner = (from, to) => (user) => user.run('vertex-tool').clicks(from, to);
const hand = (id, owner) => (user) =>
  user.step(({ edits }) =>
    edits.apply(() => ({ label: 'Edit', changes: [{ op: 'update', layer: 'a', id, properties: { owner } }] })),
  );
const inTurn =
  (...steps) =>
  (user) =>
    steps.reduce((driver, step) => step(driver), user);

const described = (features) =>
  features
    .map(({ geometry, properties }) =>
      [+area(geometry).toFixed(6), properties.value, properties.owner].join(' ').trim(),
    )
    .sort();
const lots = (...areas) => areas.map((size) => `${size} ${size * 2.5} Ana`);

async function race(shapes, theirs, mine) {
  const ana = person(shapes);
  const ben = person(shapes);
  await Promise.all([theirs(ana), mine(ben)]);
  const drafts = ana.editor.features.session().drafts();
  ben.host.commit(
    drafts.map(({ id, version, deleted, change }) => ({
      op: deleted ? 'delete' : version === null ? 'insert' : 'update',
      layer: 'a',
      parents: change.parents,
      ...ana.editor.features.get({ layer: 'a', id }),
      id,
    })),
  );
  const rebaser = new Rebaser(ben.editor);
  return { ben, rebaser, survey: await rebaser.survey() };
}

test.each([
  [
    'both draw into one gap',
    [WEST, EAST],
    add(-2, -10, 14, 10),
    add(-3, -10, 23, 10),
    ['120', '280', ...lots(400, 400)],
  ],
  [
    'a corner moves under a new neighbour',
    [WEST, MID],
    moveCorner([0, 10], [0, 16]),
    add(-20, 5, 20, 20),
    ['280', '460 1000 Ana', '460 1000 Ana'],
  ],
  ['crossing splits', [WEST], cut([-8, -12], [-8, 12]), cut([-22, 4], [2, 4]), lots(168, 112, 72, 48)],
  ['the same split', [WEST], cut([-8, -12], [-8, 12]), cut([-8, -13], [-8, 13]), lots(240, 160)],
  ['strips off opposite sides', [WEST], cut([-16, -12], [-16, 12]), cut([-4, -12], [-4, 12]), lots(80, 80, 240)],
  ['merges that share a parcel', [WEST, MID, EAST], merge(1, 2), merge(2, 3), lots(1200)],
  ['a new owner, and a split', [WEST], hand(1, 'Ben'), cut([-8, -12], [-8, 12]), ['160 400 Ben', '240 600 Ben']],
  ['a split, and a new owner', [WEST], cut([-8, -12], [-8, 12]), hand(1, 'Ben'), ['160 400 Ben', '240 600 Ben']],
  [
    'a split, and a corner that the piece has now',
    [WEST, MID],
    cut([-4, -12], [-4, 12]),
    moveCorner([0, 10], [0, 16]),
    ['320 800 Ana', '92 200 Ana', '460 1000 Ana'],
  ],
  [
    'a split, and a reshape across it',
    [WEST],
    cut([-8, -12], [-8, 12]),
    (user) => draw(user.run('reshape'), [-12, 12], [-12, 6], [-4, 6], [-4, 12]),
    ['224 600 Ana', '144 400 Ana'],
  ],
  [
    'a split, and a ring in the piece',
    [WEST],
    cut([-8, -12], [-8, 12]),
    (user) => draw(user.run('add-ring'), [-6, 0], [-2, 0], [-2, 2], [-6, 2]),
    ['240 600 Ana', '152 400 Ana'],
  ],
  [
    'a chain of edits on a piece that is not saved yet',
    [WEST],
    cut([-22, 0], [2, 0]),
    inTurn(cut([-8, -12], [-8, 12]), cut([-4, -12], [-4, 12])),
    lots(120, 120, 40, 40, 40, 40),
  ],
])('%s', async (_, shapes, theirs, mine, expected) => {
  const { ben, rebaser, survey } = await race(shapes, theirs, mine);
  expect(survey.stale).toHaveLength(1);
  const preview = described(survey.stale[0].outcomes.flatMap(({ feature }) => feature ?? []));
  expect(rebaser.redo(survey, survey.stale)).toEqual([]);
  expect(described(ben.features())).toEqual(expected.sort());
  expect(described(ben.features())).toEqual(expect.arrayContaining(preview));
  expect([(await rebaser.survey()).stale, ben.host.errors]).toEqual([[], []]);
});

test('a move takes along both pieces of what it moved', async () => {
  const move = (user) => select(user, 1).run('move').clicks([-10, 0], [20, 0]);
  const { ben, rebaser, survey } = await race([WEST], cut([-8, -12], [-8, 12]), move);
  rebaser.redo(survey, survey.stale);
  const xs = ben.features().map(({ geometry }) => geometry.parts[0].paths[0].points.map(([x]) => x));
  expect(xs.map((each) => [Math.min(...each), Math.max(...each)])).toEqual([
    [10, 22],
    [22, 30],
  ]);
});

describe('nobody is asked', () => {
  test.each([
    ['about work on another parcel', cut([30, -12], [30, 12]), cut([-8, -12], [-8, 12])],
    ['about a value and a corner of one parcel', hand(1, 'Ben'), moveCorner([-20, 10], [-22, 12])],
    ['about two corners of one parcel', moveCorner([-20, -10], [-22, -12]), moveCorner([0, 10], [0, 16])],
  ])('%s', async (_, theirs, mine) => {
    expect((await race([WEST, MID, EAST], theirs, mine)).survey.stale).toEqual([]);
  });
});

test('an edit that cannot be done again says why, and stays to be restored', async () => {
  const { ben, rebaser, survey } = await race([WEST, EAST], add(-2, -10, 22, 10), add(5, -5, 15, 5));
  expect(survey.stale[0].refusal).toBeDefined();
  expect(rebaser.redo(survey, survey.stale)).toEqual([]);
  expect([ben.edits(), ben.editor.features.session().fold.setAside.size]).toEqual([[], 1]);
});

test('what was done again is undone like any edit, and leaves their work', async () => {
  const { ben, rebaser, survey } = await race([WEST], cut([-8, -12], [-8, 12]), cut([-22, 4], [2, 4]));
  rebaser.redo(survey, survey.stale);
  await ben.run('undo');
  expect(described(ben.features())).toEqual(lots(160, 240));
  await ben.run('redo');
  expect(ben.features()).toHaveLength(4);
});
