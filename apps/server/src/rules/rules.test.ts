import { draftId } from '@metes/model';
import { describe, expect, onTestFinished, test } from 'vitest';
import { box, EAST, LOTS, readLots, WEST } from '../testing/ground.ts';
import { geometryOf, Teammate } from '../testing/teammate.ts';
import { createTestProject } from '../testing/test-project.ts';
import { createTestTables } from '../testing/test-tables.ts';

const APART = { id: 'apart', type: 'noOverlap' };
const add = (geometry, properties = {}, layer = 'lots') => ({ op: 'insert', layer, geometry, properties });
const set = (id, geometry) => ({ op: 'update', layer: 'lots', id, geometry });
const ON_EAST = add(box(18, 0, 25, 5));

/** West and East are the features 1 and 2 of commit 1. */
async function setUp(rules = [APART], more = []) {
  const project = await createTestProject([LOTS, ...more]);
  const { owner, path, commit } = project;
  await commit([add(WEST, { owner: 'Ana' }), add(EAST, { owner: 'Ben' })]);
  await owner.patch(`${path}/layers/lots`, { rules });
  return {
    ...project,
    lots: `${path}/layers/lots`,
    send: (edits, options, by = owner) => by.send('POST', `${path}/commits?geometry=wkt`, { edits, ...options }),
    areas: async () => (await readLots(owner, path)).map(({ area }) => area),
  };
}

test('a breach refuses the whole commit, and says where it is and how large', async () => {
  const { send, areas } = await setUp();
  const { status, body } = await send([add(box(50, 0, 60, 10)), ON_EAST]);
  expect([status, body.code]).toEqual([422, 'rule_broken']);
  expect(body.errors).toMatchObject([
    { edit: 1, layer: 'lots', rule: 'apart', other: 2, detail: 'A new feature overlaps feature 2 by 10 m².' },
  ]);
  expect(geometryOf(body.errors[0].geometry).parts[0].paths[0].points.map(String).sort()).toEqual(
    expect.arrayContaining(['18,0', '18,5', '20,0', '20,5']),
  );
  expect(await areas()).toEqual([400, 400]);
});

test('a commit is judged by how it ends', async () => {
  const { send, areas } = await setUp([APART, { id: 'whole', type: 'noGaps' }]);
  expect((await send([set(1, box(-20, -10, 5, 10)), set(2, box(5, -10, 20, 10))])).status).toBe(201);
  expect(await areas()).toEqual([500, 300]);
});

test('a warning lets the commit through', async () => {
  const { send } = await setUp([{ ...APART, severity: 'warning' }]);
  expect((await send([ON_EAST])).body).toMatchObject({ commit: 2, warnings: [{ rule: 'apart', edit: 0, other: 2 }] });
});

describe('every road is bound', () => {
  const ring = [
    [18, 0],
    [25, 0],
    [25, 5],
    [18, 0],
  ];

  test("a session's save, which keeps its edits", async () => {
    const { owner, path, areas } = await setUp();
    const ana = await Teammate.join(owner, path);
    onTestFinished(() => ana.disconnect());
    const id = draftId('mine');
    ana.edit('Add', { ...ON_EAST, id, geometry: geometryOf(ON_EAST.geometry) });
    await ana.settle();
    expect((await ana.save()).body).toMatchObject({ code: 'rule_broken', errors: [{ id, other: 2 }] });
    ana.edit('Mend', { op: 'update', layer: 'lots', id, geometry: geometryOf(box(20, 0, 25, 5)) });
    await ana.settle();
    expect([(await ana.save()).body.commit, await areas()]).toEqual([2, [400, 400, 25]]);
  });

  test('a tool', async () => {
    const { send } = await setUp();
    const move = { op: 'tool', layer: 'lots', tool: 'translate', ids: [1], args: { dx: 1, dy: 0 } };
    expect((await send([move])).body).toMatchObject({ code: 'rule_broken', errors: [{ edit: 0, id: 1, other: 2 }] });
  });

  test('OGC', async () => {
    const { owner, id } = await setUp();
    const feature = { type: 'Feature', geometry: { type: 'Polygon', coordinates: [ring] }, properties: {} };
    const headers = { 'content-crs': '<http://www.opengis.net/def/crs/EPSG/0/25832>' };
    const { status, body } = await owner.send('POST', `/ogc/${id}/collections/lots/items`, feature, headers);
    expect([status, body.code]).toEqual([422, 'rule_broken']);
  });

  test('an import, as a whole however long it is', async () => {
    const { owner, path, areas } = await setUp();
    const rows = Array.from({ length: 2500 }, (_, at) => `"${box(100 + at, 0, 101 + at, 1)}",x`);
    const file = ['wkt,owner', ...rows, `"${box(100.5, 0, 100.75, 1)}",late`].join('\n');
    const url = `${path}/imports?filename=a.csv&layer=lots&crs=EPSG:25832`;
    const { body } = await owner.send('POST', url, file, { 'content-type': 'text/csv' });
    expect([body.code, await areas()]).toEqual(['rule_broken', [400, 400]]);
  });

  test('a revert and a restore', async () => {
    const { owner, path, lots, commit } = await setUp();
    await commit([{ op: 'delete', layer: 'lots', id: 2 }]);
    await commit([ON_EAST]);
    for (const [route, body] of [
      [`${path}/commits/2/revert`, {}],
      [`${lots}/features/2/restore`, { version: 1 }],
    ])
      expect((await owner.send('POST', route, body)).body).toMatchObject({ errors: [{ rule: 'apart', other: 3 }] });
  });
});

describe('without a rule, what is in the way of going back is shown', () => {
  const tool = (name, ids, args) => ({ op: 'tool', layer: 'lots', tool: name, ids, args });
  const obstacles = ({ warnings }) => warnings.map(({ code, detail }) => `${code}: ${detail}`);

  test('a split whose piece has been merged since', async () => {
    const { owner, path, commit } = await setUp([]);
    await commit([tool('splitFeatures', [1], { blade: 'LINESTRING (-4 -11, -4 11)' })]);
    await commit([tool('merge', [2, 3])]);
    expect(obstacles(await owner.post(`${path}/commits/2/revert`, { dryRun: true }))).toContain(
      'in_the_way: Feature 1 overlaps feature 2 by 80 m².',
    );
  });

  test('a parcel that was merged away', async () => {
    const { owner, path, lots, commit } = await setUp([]);
    await commit([tool('merge', [1, 2])]);
    expect(obstacles(await owner.post(`${lots}/features/2/restore`, { version: 1, dryRun: true }))).toEqual([
      'in_the_way: Feature 2 overlaps feature 1 by 400 m².',
    ]);
    expect(obstacles(await owner.post(`${path}/commits/2/revert`))).toEqual([]);
  });
});

describe('an exception', () => {
  const exceptions = [{ layer: 'lots', rule: 'apart', reason: 'Disputed; see file 17' }];

  test('lets a breach through, and stays in the history with it', async () => {
    const { owner, path, send, commit } = await setUp();
    expect((await send([ON_EAST], { exceptions })).body.commit).toBe(2);
    expect(await owner.get(`${path}/commits/2`)).toMatchObject({ exceptions, breaches: [{ amount: '10 m²' }] });
    expect((await owner.get(`${path}/commits`)).commits[1]).toMatchObject({ commit: 2, exceptions });
    expect((await commit([set(3, box(18, 0, 30, 5))])).commit).toBe(3);
    expect((await send([set(3, box(17, 0, 30, 5))])).body.code).toBe('rule_broken');
  });

  test('takes an admin, a reason and a rule that exists, and covers no other', async () => {
    const { send, addMember, areas } = await setUp([APART, { id: 'twins', type: 'noDuplicates' }]);
    const statusWith = async (change, by) =>
      (await send([ON_EAST], { exceptions: [{ ...exceptions[0], ...change }] }, by)).status;
    expect(await statusWith({}, await addMember('editor'))).toBe(403);
    expect(await statusWith({ reason: ' ' })).toBe(400);
    expect(await statusWith({ rule: 'apartt' })).toBe(400);
    expect((await send([add(EAST)], { exceptions })).body.errors).toMatchObject([{ rule: 'twins' }]);
    expect(await areas()).toEqual([400, 400]);
  });
});

test('a filter says which features count, also when only a value changes, and follows its field', async () => {
  const filter = { field: 'owner', op: 'notEquals', value: 'planned' };
  const { owner, lots, send } = await setUp([{ ...APART, filter }]);
  expect((await send([add(EAST, { owner: 'planned' })])).status).toBe(201);
  await owner.patch(`${lots}/fields/owner`, { name: 'holder' });
  const hand = (id, holder) => ({ op: 'update', layer: 'lots', id, properties: { holder } });
  expect((await send([hand(3, 'Cem')])).body.code).toBe('rule_broken');
  expect((await send([hand(3, 'Cem'), hand(2, 'planned')])).status).toBe(201);
  expect((await owner.send('DELETE', `${lots}/fields/holder`)).body.code).toBe('in_use');
});

test('a rule binds both layers across CRSs, and keeps the layer that it names from being deleted', async () => {
  const wells = { id: 'wells', geometryType: 'POINT', crs: 'EPSG:4326', fields: [] };
  const { owner, path, send } = await setUp([], [wells]);
  // Zone 32 has 9° east at x = 500000, and 50° north there at y = 5538630.7.
  await send([add(box(499_990, 5_538_620, 500_010, 5_538_640))]);
  await owner.patch(`${path}/layers/wells`, { rules: [{ id: 'in', type: 'within', layer: 'lots' }] });
  expect((await send([add('POINT (9 50)', {}, 'wells')])).status).toBe(201);
  expect((await send([add('POINT (9.001 50)', {}, 'wells')])).body.code).toBe('rule_broken');
  expect((await send([set(3, box(499_990, 5_538_620, 500_010, 5_538_630))])).body.errors).toMatchObject([
    { edit: 0, rule: 'in', ruleLayer: 'wells' },
  ]);
  expect((await owner.send('DELETE', `${path}/layers/lots`)).body.code).toBe('in_use');
});

test('rules that do not fit are refused with their cause, and the old ones stay', async () => {
  const { owner, lots } = await setUp([APART], [{ id: 'wells', geometryType: 'POINT', fields: [] }]);
  for (const [rules, cause] of [
    [[APART, APART], 'Another rule has this id'],
    [[{ id: 'r', type: 'within' }], 'has to name another layer'],
    [[{ id: 'r', type: 'within', layer: 'zones' }], 'no layer "zones"'],
    [[{ id: 'r', type: 'within', layer: 'wells' }], 'needs a layer of polygons'],
    [[{ id: 'r', type: 'noDangles' }], 'needs a layer of lines'],
    [[{ ...APART, filter: { field: 'ownr', op: 'equals', value: 'x' } }], 'ownr'],
    [[{ ...APART, tolerence: 1 }], 'tolerence'],
    [[{ ...APART, type: 'noOverlaps' }], 'type'],
  ]) {
    const { status, body } = await owner.send('PATCH', lots, { rules });
    expect([status, body.detail]).toEqual([400, expect.stringContaining(cause)]);
  }
  expect((await owner.get(lots)).rules).toEqual([APART]);
});

test('a check goes through the layer in pages, and finds each breach once, for a viewer too', async () => {
  const { lots, commit, addMember } = await setUp([]);
  // Each overlaps the next, and a page ends after a thousand findings.
  await commit(Array.from({ length: 1300 }, (_, at) => add(box(100 + at * 10, 0, 111 + at * 10, 10))));
  const viewer = await addMember('viewer');
  const pages = [await viewer.post(`${lots}/check`, { rules: [APART] })];
  while (pages.at(-1).next)
    pages.push(await viewer.post(`${lots}/check`, { rules: [APART], cursor: pages.at(-1).next }));
  expect(pages.length).toBeGreaterThan(1);
  expect(pages.reduce((sum, { checked }) => sum + checked, 0)).toBe(1302);
  expect(pages.flatMap(({ findings }) => findings.map(({ ids }) => String(ids))).sort()).toEqual(
    Array.from({ length: 1299 }, (_, at) => `${at + 3},${at + 4}`).sort(),
  );
});

test('what another program writes is judged afterwards, and listed until it is mended', async () => {
  const { owner, path, attach, run, commit } = await createTestTables(
    'create table @lots (id serial primary key, geom geometry(Polygon, 25832))',
  );
  const write = (wkt) => run(`insert into @lots (geom) values ('SRID=25832;${wkt}')`);
  await attach('lots');
  await write(EAST);
  await write(box(0, 0, 1, 1));
  await owner.patch(`${path}/layers/lots`, { rules: [APART] });
  await write(ON_EAST.geometry);
  const listed = async () => (await owner.get(`${path}/breaches`)).findings;
  expect(await listed()).toMatchObject([{ commit: 3, rule: 'apart', ids: [1, 3], amount: '10 m²' }]);
  await commit([set(3, box(20, 0, 25, 5))]);
  expect(await listed()).toEqual([]);
  expect((await owner.get(`${path}/commits/3`)).breaches).toHaveLength(1);
});

test('of twelve claims to one plot at the same moment, one wins', async () => {
  const { send, areas } = await setUp();
  const replies = await Promise.all(Array.from({ length: 12 }, (_, at) => send([add(box(30 + at, 0, 50 + at, 5))])));
  expect(replies.map(({ status }) => status).sort()).toEqual([201, ...Array(11).fill(422)]);
  expect(await areas()).toEqual([400, 400, 100]);
});

test('a building and the parcel under it cannot be changed past each other', async () => {
  const { owner, path, send } = await setUp([], [{ id: 'houses', geometryType: 'POLYGON', fields: [] }]);
  await owner.patch(`${path}/layers/houses`, { rules: [{ id: 'in', type: 'within', layer: 'lots' }] });
  for (const right of [20, 18, 16, 14]) {
    const house = add(box(right - 1.5, 0, right - 0.5, 1), {}, 'houses');
    const replies = await Promise.all([send([house]), send([set(2, box(0, -10, right - 2, 10))])]);
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 422]);
    if (replies[0].status === 201)
      await send([
        { op: 'delete', layer: 'houses', id: replies[0].body.results[0].id },
        set(2, box(0, -10, right - 2, 10)),
      ]);
  }
});
