import { TOOLS } from '@metes/edits/tools/registry';
import { area, bounds, parseWkt } from '@metes/geometry';
import { expect, test } from 'vitest';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { startTestServer } from '../testing/test-server.ts';

const EAST = 'POLYGON ((10 0, 30 0, 30 10, 10 10, 10 0))';
const BLADE = { blade: 'LINESTRING (3 -1, 3 11)' };
const fields = [
  { name: 'code', type: 'text', unique: true },
  { name: 'use', type: 'text' },
  { name: 'value', type: 'real', splitPolicy: 'ratio', mergePolicy: 'sum' },
];
const tool = (name, ids, args, more) => ({ op: 'tool', layer: 'parcels', tool: name, ids, args, ...more });

async function parcels(geometryType = 'POLYGON', on = undefined) {
  const project = await createTestProject([{ id: 'parcels', geometryType, fields }], on);
  const { owner, path } = project;
  const { commit: base } = await project.commit([
    { op: 'insert', layer: 'parcels', geometry: SQUARE, properties: { code: 'A', use: 'yard', value: 50 } },
    { op: 'insert', layer: 'parcels', geometry: EAST, properties: { code: 'B', use: 'farm', value: 20 } },
  ]);
  const read = async () => (await owner.get(`${path}/layers/parcels/features?geometry=wkt`)).features;
  return {
    ...project,
    base,
    read,
    areas: async () => (await read()).map(({ geometry }) => area(parseWkt(geometry))),
    send: (edits, options, by = owner) => by.send('POST', `${path}/commits`, { edits, ...options }),
  };
}

test('a split gives rows with keys of their own, by the policies, and passes over what it misses', async () => {
  const { commit, read, areas } = await parcels();
  const reply = await commit([tool('splitFeatures', [1, 2], BLADE), { op: 'delete', layer: 'parcels', id: 2 }]);
  expect(reply.results).toEqual([
    { id: 1, version: reply.commit, ids: [1, 3] },
    { id: 2, version: reply.commit },
  ]);
  expect([await areas(), (await read()).map(({ properties }) => properties)]).toEqual([
    [70, 30],
    [
      { code: 'A', use: 'yard', value: 35 },
      { code: null, use: 'yard', value: 15 },
    ],
  ]);
});

test('a merge keeps the largest, which may then take the unique value of the other', async () => {
  const { commit, read, areas } = await parcels();
  const { results } = await commit([
    tool('merge', [1, 2]),
    { op: 'update', layer: 'parcels', id: 2, properties: { code: 'A' } },
  ]);
  expect([results[0].ids, await areas(), (await read())[0].properties]).toEqual([
    [2],
    [300],
    { code: 'A', use: 'farm', value: 70 },
  ]);
});

test('every other tool gives what its geometry operation does', async () => {
  const { commit, owner, path } = await createTestProject([{ id: 'parcels', geometryType: 'GEOMETRY', fields: [] }]);
  const holed = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (1 1, 1 2, 2 2, 1 1))';
  const ring = 'LINESTRING (5 5, 6 5, 6 6, 5 5)';
  const cases = Object.entries({
    reshape: { line: 'LINESTRING (9 11, 9 9, 11 9)' },
    splitParts: BLADE,
    addRing: { ring },
    fillRing: { ring },
    deleteRing: { point: [1.2, 1.8] },
    addPart: { part: 'POLYGON ((20 0, 30 0, 30 10, 20 0))' },
    deletePart: { point: [5, 5] },
    translate: { dx: 0.1, dy: 2 },
    rotate: { angle: 30 },
    simplify: { method: 'distance', tolerance: 1, geometry: 'LINESTRING (0 0, 5 0.1, 9 0)' },
    smooth: { iterations: 1, offset: 0.1 },
    offsetCurve: { distance: 1, join: 'mitre' },
    avoidIntersections: { others: ['POLYGON ((8 8, 12 8, 12 12, 8 12, 8 8))'] },
    addTopologicalPoints: { points: [[5, 0]] },
    moveVertex: { vertex: 2, to: [11, 11] },
    insertVertex: { before: 1, point: [5, -1] },
    deleteVertex: { vertex: 2 },
    snapToGrid: { spacing: 4 },
    segmentize: { maxAngle: 45, geometry: 'CIRCULARSTRING (0 0, 5 5, 10 0)' },
    trimExtend: {
      point: [4, 0],
      limit: [
        [9, 0],
        [9, 1],
      ],
      geometry: 'LINESTRING (0 0, 5 0)',
    },
    makeValid: { geometry: 'POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))' },
  });
  expect([...cases.map(([name]) => name), 'merge', 'splitFeatures', 'cleanCoverage'].sort()).toEqual(
    [...TOOLS.map(({ id }) => id)].sort(),
  );
  await commit(cases.map(([, { geometry = holed }]) => ({ op: 'insert', layer: 'parcels', geometry })));
  const { results } = await commit(cases.map(([name, { geometry, ...args }], at) => tool(name, [at + 1], args)));
  const { features } = await owner.get(`${path}/layers/parcels/features?geometry=wkt`);
  for (const [at, [name, args]] of cases.entries()) {
    const expected = await owner.post(`/api/geometry/${name}`, { geometry: holed, ...args });
    const stored = results[at].ids.map((id) => features.find((feature) => feature.id === id).geometry);
    expect([name, stored]).toEqual([name, expected.geometries ?? [expected.geometry]]);
  }
});

test('a tool sees the edits before it, also of a new feature', async () => {
  const { commit, read, areas } = await parcels();
  const { results } = await commit([
    { op: 'insert', layer: 'parcels', id: 'new-1', geometry: SQUARE, properties: { use: 'pond', value: '10' } },
    tool('translate', ['new-1'], { dx: 2, dy: 0 }),
    tool('splitFeatures', ['new-1'], BLADE),
  ]);
  expect([results[2].ids, await areas()]).toEqual([
    [3, 4],
    [100, 200, 90, 10],
  ]);
  expect((await read())[3].properties).toEqual({ code: null, use: 'pond', value: 1 });
});

test('a refusal names its edit, and nothing is written', async () => {
  const { send, areas } = await parcels();
  const split = tool('splitFeatures', [1], BLADE);
  for (const [edit, status, code, detail] of [
    [tool('splitFeatures', [2], BLADE), 422, 'nothing_cut', 'Nothing was cut'],
    [tool('splitParts', [1], BLADE), 422, 'single_part_layer', 'one part'],
    [tool('addPart', [1], { part: EAST }), 422, 'single_part_layer', 'one part'],
    [tool('merge', [1, '1']), 422, 'too_few_features', 'two'],
    [tool('rotate', [2], { angle: 5, centre: [0, 0] }), 400, 'invalid_request', 'args.centre'],
    [tool('translate', [2], { dx: 1 }), 400, 'invalid_request', 'args.dy'],
    [tool('reshape', [2], { line: 'LINE' }), 400, expect.any(String), 'line:'],
    [tool('makeValid', [2], { geometry: SQUARE }), 400, 'invalid_request', 'args.geometry'],
    [tool('makeValid', [9]), 404, 'not_found', 'no feature 9'],
    [tool('makeValid', [1], {}, { layer: 'roads' }), 404, 'not_found', 'no layer'],
    [{ op: 'update', layer: 'parcels', id: 2, properties: { value: 'much' } }, 422, expect.any(String), 'value'],
  ]) {
    const { body } = await send([split, edit]);
    expect(body).toMatchObject({ status, errors: [{ edit: 1, code, detail: expect.stringContaining(detail) }] });
  }
  expect((await send([{ op: 'delete', layer: 'parcels', id: 1 }, split])).body.code).toBe('deleted_in_batch');
  expect((await send([tool('isValid', [1])])).status).toBe(400);
  const dry = await send([split], { dryRun: true });
  expect([dry.status, dry.body.results[0].ids, await areas()]).toEqual([200, [1, null], [100, 200]]);
});

test('it takes the rights that its changes do', async () => {
  const { send, addMember, owner, path, areas } = await parcels();
  const edits = [tool('splitFeatures', [1], BLADE)];
  expect((await send(edits, {}, await addMember('contributor'))).body).toMatchObject({
    status: 403,
    code: 'forbidden',
  });
  await owner.patch(`${path}/layers/parcels`, { capabilities: { insert: false } });
  expect((await send(edits)).body).toMatchObject({ status: 403, code: 'capability' });
  await owner.patch(`${path}/layers/parcels`, { readOnly: true });
  expect([(await send(edits)).body.code, await areas()]).toEqual(['read_only', [100, 200]]);
});

test('with a base version it meets conflicts', async () => {
  const { send, commit, base, areas } = await parcels();
  await commit([tool('translate', [1], { dx: -1, dy: 0 })]);
  const edits = [
    tool('fillRing', [2], { ring: 'LINESTRING (12 2, 14 2, 14 4, 12 2)' }, { baseVersion: base }),
    tool('splitFeatures', [1], BLADE, { baseVersion: base }),
  ];
  const conflicts = [{ edit: 1, id: 1, kind: 'geometry' }];
  expect((await send(edits, { onConflict: 'reject' })).body).toMatchObject({ status: 409, conflicts });
  expect([(await send(edits)).body, await areas()]).toMatchObject([{ conflicts }, [70, 198, 2, 30]]);
});

test('tools that run at once each build on the other', async () => {
  const { commit, read } = await parcels();
  await Promise.all([1, 2, 4, 8].map((dx) => commit([tool('translate', [1], { dx, dy: 0 })])));
  expect(bounds(parseWkt((await read())[0].geometry))).toEqual([15, 0, 25, 10]);
});

test('a repeat with its Idempotency-Key gets the first reply, though the tool would now refuse', async () => {
  const { owner, path } = await parcels();
  const post = () =>
    owner.send('POST', `${path}/commits`, { edits: [tool('merge', [1, 2])] }, { 'idempotency-key': 'once' });
  const first = await post();
  expect([first.status, (await post()).body]).toEqual([201, first.body]);
});

test('the grid takes the new vertices, and leaves those of the parent', async () => {
  const { owner, path, commit, read } = await parcels();
  await owner.patch(`${path}/layers/parcels`, { precision: 4 });
  await commit([tool('splitFeatures', [2], { blade: 'LINESTRING (23 -1, 23 11)' })]);
  expect((await read()).slice(1).map(({ geometry }) => bounds(parseWkt(geometry)))).toEqual([
    [10, 0, 24, 12],
    [24, 0, 30, 12],
  ]);
});

test('a tool is stopped at the time limit', async () => {
  const server = await startTestServer({ limits: { geometryTimeoutMs: 1 } });
  try {
    const { send, areas } = await parcels('POLYGON', server);
    const { body } = await send([tool('smooth', [1], { iterations: 17, offset: 0.25 })]);
    expect([body.code, await areas()]).toEqual(['time_limit', [100, 200]]);
  } finally {
    await server.close();
  }
});
