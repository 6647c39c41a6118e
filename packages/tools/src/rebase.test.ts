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
  { name: 'number', type: 'text', splitPolicy: 'unset' },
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

describe('values', () => {
  const set = (nth, properties) => (user) =>
    user.step(({ edits }) => {
      const changes = [{ op: 'update', layer: 'a', id: user.features().at(nth).id, properties }];
      return edits.apply(() => ({ label: 'Edit', changes }));
    });
  const split = cut([-8, -12], [-8, 12]);
  const splitAndSell = inTurn(split, set(-1, { owner: 'Buyer' }));

  async function redone(shapes, theirs, mine) {
    const { ben, rebaser, survey } = await race(shapes, theirs, mine);
    rebaser.redo(survey, survey.stale);
    const { fold } = ben.editor.features.session();
    const stored = (id) => ben.editor.features.of('a').stored(id)?.properties;
    /** What a save would report as overwritten. */
    const unseen = [...fold.standing.values()].flatMap(({ changes }) =>
      changes.flatMap(({ op, id, fields }) =>
        fields.flatMap((field) =>
          op === 'insert' || field.at(-1) === stored(id)[field[0]] ? [] : (stored(id)[field[0]] ?? []),
        ),
      ),
    );
    return {
      ben,
      unseen,
      erases: survey.stale.some(({ attempts }) => attempts[0].outcome.erases),
      lots: described(ben.features()),
    };
  }

  test('a piece keeps the owner that it was given', async () => {
    expect(await redone([WEST], splitAndSell, hand(1, 'Heir'))).toMatchObject({
      lots: ['160 400 Buyer', '240 600 Heir'],
      unseen: [],
      erases: false,
    });
  });

  test('what a split does not copy goes to one piece, and what it shares is shared without a conflict', async () => {
    const { ben, ...rest } = await redone([WEST], split, set(0, { number: '1/1', value: 2000 }));
    expect(rest).toEqual({ lots: ['160 800 Ana', '240 1200 Ana'], unseen: [], erases: false });
    expect(ben.features().map(({ properties }) => properties.number)).toEqual(['1/1', null]);
  });

  test('a change of a sum is added to that of their merge', async () => {
    expect(await redone([WEST, MID], merge(1, 2), set(0, { value: 1100 }))).toMatchObject({
      lots: ['800 2100 Ana'],
      unseen: [],
    });
  });

  test('a merge keeps its survivor, and a value that it drops is a conflict', async () => {
    const { ben, ...rest } = await redone([WEST, MID], splitAndSell, inTurn(merge(1, 2)));
    expect(rest).toEqual({ lots: ['800 2000 Ana'], unseen: ['Buyer'], erases: true });
    expect(ben.features()[0].id).toBe(1);
  });

  test.each([
    [1, '800 2000 Ben', []],
    [2, '800 2000 Ana', ['Ben']],
  ])('a new owner of parcel %i is taken by a merge, or is a conflict', async (id, lot, unseen) => {
    expect(await redone([WEST, MID], hand(id, 'Ben'), merge(1, 2))).toMatchObject({ lots: [lot], unseen });
  });

  test('a deletion does not take the pieces that they have made', async () => {
    const { survey } = await race([WEST], split, (user) => select(user, 1).run('delete-selected'));
    expect(survey.stale[0].refusal.reason).toContain('has been split');
  });
});
