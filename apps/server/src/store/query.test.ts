import { checkFilter, featureOrder, fieldsWithKey, matchesFilter, operatorsFor } from '@metes/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createTestProject } from '../testing/test-project.ts';
import { createTestTables } from '../testing/test-tables.ts';

const VALUES = {
  text: [
    '',
    'a',
    'B',
    'ab',
    'Ab',
    'Ärger',
    'ärmel',
    'ΟΔΟΣ',
    'οδος',
    '100%',
    'a_b',
    "o'clock",
    'a.b\\(',
    '中山',
    '😀',
    '～',
    'x\ny',
    '15',
    'Hôpital',
    'Ho\u0302pital',
    'Straße 2',
    'Strasse 10',
    'Łódź',
  ],
  integer: [0, -5, 15, 150, '9007199254740993', '9007199254740992'],
  real: [0, -0.5, 1.5, 1e-7, 1e21, 0.1, '0.10000000000000000001', '-0.50000000000000000001'],
  boolean: [true, false],
  date: ['1999-12-31', '2015-01-15', '2024-02-29'],
  datetime: ['2024-01-01T00:00:00Z', '2024-01-01T00:00:00.500Z', '2024-01-01T00:00:00.500001Z', '1999-01-01T10:00:00Z'],
  json: [{ a: 1, b: [2] }, [], 'a', 1],
};
const fields = Object.keys(VALUES).map((type) => ({ name: `The ${type}`, type }));
const columns = fieldsWithKey({ fields, keyName: 'id' });
const anyValue = ({ type }) => fc.constantFrom(null, ...VALUES[type]);
const needle = fc.constantFrom(
  'a',
  'ÄR',
  'ς',
  '%',
  '_',
  '.',
  '\\(',
  '15',
  '000',
  '.5',
  '😀',
  'y',
  '',
  'hop',
  'ß',
  'lodz',
);

const condition = fc.constantFrom(...columns).chain((field) =>
  fc.constantFrom(...operatorsFor(field)).chain((op) => {
    const single = /quals/.test(op) ? anyValue(field) : fc.constantFrom(...VALUES[field.type]);
    const value =
      op === 'in' ? fc.array(anyValue(field), { maxLength: 3 }) : /contains|With/.test(op) ? needle : single;
    return value.map((value) => ({ field: field.name, op, value }));
  }),
);
const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 2 },
    { weight: 6, arbitrary: condition },
    needle.map((search) => ({ search })),
    fc.array(fc.nat(60)).map((ids) => ({ ids })),
    tie('filter').map((not) => ({ not })),
    fc.array(tie('filter'), { maxLength: 3 }).map((and) => ({ and })),
    fc.array(tie('filter'), { maxLength: 3 }).map((or) => ({ or })),
  ),
}));
const sort = fc.array(
  fc.record({
    field: fc.constantFrom(null, ...columns.map(({ name }) => name)),
    descending: fc.boolean(),
    natural: fc.boolean(),
  }),
  { maxLength: 2 },
);

test('the database and the model filter and sort alike', async () => {
  const { owner, path, commit } = await createTestProject([{ id: 'rows', geometryType: null, fields }]);
  const rows = fc.sample(fc.record(Object.fromEntries(fields.map((field) => [field.name, anyValue(field)]))), {
    seed: 1,
    numRuns: 80,
  });
  await commit(rows.map((properties) => ({ op: 'insert', layer: 'rows', properties })));
  const all = rows.map((properties, at) => ({ id: at + 1, properties }));
  const agree = async (filter, sort, offset) => {
    const wanted = all.filter(matchesFilter(checkFilter(filter, columns), columns)).sort(featureOrder(sort, columns));
    const page = await owner.post(`${path}/layers/rows/features/query`, { filter, sort, offset, limit: 60 });
    expect(page.count).toBe(wanted.length);
    expect(page.features.map(({ id, properties }) => ({ id, properties }))).toEqual(wanted.slice(offset, offset + 60));
  };
  await fc.assert(fc.asyncProperty(filter, sort, fc.nat(3), agree), { seed: 1, numRuns: 200 });
});

test('ids come page by page, and a filter that cannot apply says why', async () => {
  const { owner, path, commit } = await createTestProject([{ id: 'wells', geometryType: 'POINT', fields }]);
  const names = ['Ärger', 'ärmel', 'other', 'BÄR', 'bär'];
  await commit(
    names.map((name, x) => ({
      op: 'insert',
      layer: 'wells',
      geometry: `POINT (${x} 0)`,
      properties: { 'The text': name },
    })),
  );
  const ask = async (body) => (await owner.send('POST', `${path}/layers/wells/features/ids`, body)).body;
  const query = { filter: { search: 'är' }, bbox: [0, 0, 3, 0], limit: 2 };
  expect(await ask(query)).toEqual({ ids: [1, 2], next: '2' });
  expect(await ask({ ...query, cursor: '2' })).toEqual({ ids: [4] });
  for (const [filter, cause] of [
    [{ field: 'gone', op: 'isNull' }, 'no field "gone"'],
    [{ not: { field: 'The date', op: 'less', value: 'soon' } }, 'takes a date'],
    [{ field: 'The json', op: 'contains', value: 'a' }, 'does not apply'],
    [{ like: 'a' }, 'Give {field, op, value}'],
  ]) {
    expect(await ask({ filter })).toMatchObject({ status: 400, detail: expect.stringContaining(cause) });
  }
});

async function attached(definition, rows) {
  const tables = await createTestTables(`create table @rows (${definition}); insert into @rows values ${rows}`);
  const layer = await tables.attach('rows');
  const all = await tables.features('rows');
  const columns = fieldsWithKey(layer);
  /** The ids that the database gives, which the model has to agree with. */
  const find = async ({ filter = { and: [] }, sort = [] }) => {
    const page = await tables.owner.post(`${tables.path}/layers/rows/features/query`, { filter, sort });
    const own = all.filter(matchesFilter(checkFilter(filter, columns), columns)).sort(featureOrder(sort, columns));
    expect(page.features.map(({ id }) => id)).toEqual(own.map(({ id }) => id));
    return own.map(({ id }) => id);
  };
  return { layer, find };
}

test('text is sorted and found as people expect', async () => {
  const names = ['Zell', 'Öhringen', 'Ede', 'Hôpital 10', 'ho\u0302pital 2', 'Straße', 'Łódź', 'か\u3099'];
  const { find } = await attached(
    'id integer primary key, name text',
    names.map((name, at) => `(${at}, '${name}')`),
  );
  expect(await find({ sort: [{ field: 'name', natural: true }] })).toEqual([2, 4, 3, 6, 1, 5, 0, 7]);
  expect(await find({ sort: [{ field: 'name' }] })).toEqual([2, 4, 3, 5, 0, 1, 6, 7]);
  const searches = { hopital: [3, 4], HÔPITAL: [3, 4], strasse: [5], lodz: [6], が: [7], ['ao'.repeat(100)]: [] };
  for (const [search, ids] of Object.entries(searches)) expect(await find({ filter: { search } })).toEqual(ids);
  expect(await find({ filter: { field: 'name', op: 'contains', value: 'ohr' } })).toEqual([]);
});

test.each([
  ['integer', [4711, 815]],
  ['uuid', ['a0eebc99-9c0b-4ef8-bb6d-6bb9bd384711', '10eebc99-9c0b-4ef8-bb6d-6bb9bd380815']],
  ['text', ['H-4711', 'H-0815']],
])('a key of type %s is filtered, searched and sorted under its own name', async (type, [high, low]) => {
  const { layer, find } = await attached(`hydrant_no ${type} primary key, note text`, `('${high}'), ('${low}')`);
  expect(layer.keyName).toBe('hydrant_no');
  expect(await find({ filter: { search: '4711' } })).toEqual([high]);
  expect(await find({ filter: { field: 'hydrant_no', op: 'equals', value: low } })).toEqual([low]);
  expect(await find({ sort: [{ field: 'hydrant_no', descending: true }] })).toEqual([high, low]);
});

test('the key makes way for a later field of its name', async () => {
  const { owner, path } = await createTestProject();
  expect((await owner.post(`${path}/layers/parcels/fields`, { name: 'id', type: 'text' })).keyName).toBe('fid');
});

test.each([
  ['real', ['-Infinity', 12345.66, 12345.67, 'Infinity', 'NaN']],
  ['double precision', [5e-324, 0.3, 0.30000000000000004, 1.7976931348623157e308, 'Infinity']],
  ['date', ['-infinity', '0100-01-01 BC', '0044-03-15 BC', '2024-02-29', '12345-01-01', 'infinity']],
  ['timestamptz', ['0044-03-15 12:00:00+00 BC', '2024-05-17T14:03:22Z', '2024-05-17T14:03:22.123456Z', 'infinity']],
])('values of type %s are found and ordered as they are shown', async (type, values) => {
  const rows = values.map((value, at) => `(${at}, '${value}')`);
  const { find } = await attached(`id integer primary key, v ${type}`, rows);
  const ids = [...values.keys()];
  expect(await find({ sort: [{ field: 'v', descending: true }] })).toEqual(ids.toReversed());
  for (const [at, value] of values.entries()) {
    expect(await find({ filter: { field: 'v', op: 'equals', value } })).toEqual([at]);
    expect(await find({ filter: { field: 'v', op: 'greater', value } })).toEqual(ids.slice(at + 1));
  }
});
