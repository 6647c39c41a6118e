import { expect, test } from 'vitest';
import { createTestTables } from '../testing/test-tables.ts';

const BOMB = `[${Array(5500).fill('1e100000')}]`;

async function setUp() {
  const project = await createTestTables('create table @notes (id serial primary key, data jsonb)');
  await project.attach('notes');
  const send = (method, path, body) => project.owner.send(method, `${project.path}/${path}`, body);
  const insert = (json) =>
    send('POST', 'commits', `{"edits":[{"op":"insert","layer":"notes","properties":{"data":${json}}}]}`);
  return { ...project, send, insert };
}

test('JSON that the database would write out as 550 MB is refused, as a value and as a default', async () => {
  const { insert, send } = await setUp();
  expect((await insert(BOMB)).body).toMatchObject({ status: 422, errors: [{ field: 'data' }] });
  expect((await insert(`{"a":${BOMB.replaceAll('e100000', 'e-16000')}}`)).status).toBe(422);
  const layer = `{"id":"more","geometryType":null,"fields":[{"name":"data","type":"json","default":${BOMB}}]}`;
  expect((await send('POST', 'layers', layer)).status).toBe(422);
  expect((await insert('[1e100000]')).status).toBe(201);
});

test('such JSON from another program is read with its exponents, and can be summarised, deleted and restored', async () => {
  const { run, send, commit, features } = await setUp();
  const json = `[${Array(100).fill('1e100000')}]`;
  await run(`insert into @notes (data) values ('${json}')`);
  expect((await features('notes'))[0].properties.data).toEqual(Array(100).fill('1e100000'));
  expect((await send('GET', 'layers/notes/fields/data/values')).body.values).toHaveLength(1);
  await commit([{ op: 'delete', layer: 'notes', id: 1 }]);
  expect(await features('notes')).toEqual([]);
  expect((await send('POST', 'layers/notes/features/1/restore', {})).status).toBe(201);
  expect(await run(`select data = '${json}' as same from @notes`)).toEqual([{ same: true }]);
});

test('the short spelling of long numbers is the same value', async () => {
  const { run } = await setUp();
  const json = '{"a": [-12.5e2000, 1.05e-3001, 7, 0, "1e5000"], "b\\"": {"c": 10001e1000}}';
  const [row] = await run(
    `select metes.json_text(j) as text, metes.json_text(j)::jsonb = j as same from cast('${json}' as jsonb) j`,
  );
  expect(row).toEqual({ text: '{"a": [-125e1999, 105e-3003, 7, 0, "1e5000"], "b\\"": {"c": 10001e1000}}', same: true });
});
