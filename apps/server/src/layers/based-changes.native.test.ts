import { expect, test } from 'vitest';
import { sendFile } from '../testing/files.ts';
import { createTestProject, PARCELS } from '../testing/test-project.ts';

const PLAIN = { type: 'single', symbol: {} };

async function setUp() {
  const project = await createTestProject();
  const layer = `${project.path}/layers/parcels`;
  return { ...project, layer, base: await project.owner.get(layer) };
}

test("a style keeps a teammate's labels and follows a rename, also when a namesake has come", async () => {
  const { owner, addMember, layer, base } = await setUp();
  await owner.patch(layer, { style: { ...PLAIN, labelField: 'name' } });
  await owner.patch(`${layer}/fields/height`, { name: 'level' });
  await owner.post(`${layer}/fields`, { name: 'height', type: 'text' });
  const { style } = await (await addMember('editor')).patch(layer, {
    style: { ...PLAIN, rotationField: 'height' },
    base,
  });
  expect(style).toEqual({ ...PLAIN, labelField: 'name', rotationField: 'level' });
});

test('the same setting is a conflict, again if it changes once more, and no conflict without a base', async () => {
  const { owner, layer, base } = await setUp();
  const rename = (choices) => owner.send('PATCH', layer, { name: 'Mine', requireValid: true, base, choices });
  await owner.patch(layer, { name: 'Theirs' });
  const { body } = await rename();
  expect(body).toMatchObject({ status: 409, code: 'conflict' });
  expect(body.settings).toEqual([{ path: 'name', base: 'parcels', theirs: 'Theirs', mine: 'Mine' }]);
  await owner.patch(layer, { name: 'Third' });
  expect((await rename([{ ...body.settings[0], keep: 'mine' }])).status).toBe(409);
  expect((await owner.get(layer)).requireValid).toBe(false);
  const taken = await rename([{ path: 'name', theirs: 'Third', keep: 'theirs' }]);
  expect(taken.body).toMatchObject({ name: 'Third', requireValid: true });
});

test('capabilities that were only seen are not written back', async () => {
  const { owner, layer, base } = await setUp();
  await owner.patch(layer, { capabilities: { delete: false } });
  const { capabilities } = await owner.patch(layer, { capabilities: { ...base.capabilities, insert: false }, base });
  expect(capabilities).toEqual({ ...base.capabilities, insert: false, delete: false });
});

test('a missing field is refused with a base, and without one followed or warned of', async () => {
  const { owner, layer, base } = await setUp();
  expect((await owner.send('PATCH', layer, { style: { ...PLAIN, labelField: 'nope' }, base })).body.code).toBe(
    'invalid_field',
  );
  await owner.patch(`${layer}/fields/name`, { name: 'title' });
  await owner.delete(`${layer}/fields/height`);
  const { style, warnings } = await owner.patch(layer, {
    style: { ...PLAIN, labelField: 'name', rotationField: 'height' },
  });
  expect(style).toEqual({ ...PLAIN, labelField: 'title' });
  expect(warnings.map(({ detail }) => /"\w+"/.exec(detail)[0])).toEqual(['"name"', '"height"']);
});

test('a layer that was made again is not the one that was seen', async () => {
  const { owner, path, layer, base } = await setUp();
  await owner.delete(layer);
  await owner.post(`${path}/layers`, PARCELS);
  expect((await owner.send('PATCH', layer, { readOnly: true, base })).status).toBe(409);
});

test("a field's rules merge, under its new name", async () => {
  const { owner, layer, base } = await setUp();
  const field = `${layer}/fields/height`;
  const seen = { ...base.fields[1], renames: [] };
  await owner.patch(field, { name: 'level', min: 1 });
  expect((await owner.send('PATCH', field, { min: 2, base: seen })).body.settings).toMatchObject([{ theirs: 1 }]);
  const { fields } = await owner.patch(field, { name: 'height', min: null, max: 9, base: seen });
  expect(fields[1]).toEqual({ name: 'level', type: 'real', min: 1, max: 9 });
});

test("a project's name, backgrounds, snapping and order merge", async () => {
  const { owner, path } = await createTestProject(['c', 'b', 'a'].map((id) => ({ id, geometryType: null })));
  const base = await owner.patch(path, {
    settings: { backgrounds: ['old'], snapping: { tolerance: 1, topological: false } },
  });
  await owner.post(`${path}/layers`, { id: 'new', geometryType: null });
  await owner.patch(path, {
    name: 'Theirs',
    settings: { backgrounds: ['old', 'theirs'], snapping: { tolerance: 1, topological: true } },
  });
  const settings = { backgrounds: ['mine'], snapping: { tolerance: 5, topological: false } };
  const merged = await owner.patch(path, { name: base.name, settings, layerOrder: ['b', 'c', 'a'], base });
  expect(merged.name).toBe('Theirs');
  expect(merged.settings).toEqual({ backgrounds: ['theirs', 'mine'], snapping: { tolerance: 5, topological: true } });
  expect(merged.layers.map(({ id }) => id)).toEqual(['new', 'b', 'c', 'a']);
});

test('a file that is imported twice gives two names', async () => {
  const project = await createTestProject([]);
  for (const _ of [1, 2]) await sendFile(project, 'lots.csv', 'name\na\n');
  expect((await project.owner.get(project.path)).layers.map(({ name }) => name)).toEqual(['lots (2)', 'lots']);
});
