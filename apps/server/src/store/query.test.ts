import { checkFilter, featureOrder, matchesFilter, operatorsFor } from '@metes/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createTestProject } from '../testing/test-project.ts';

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
  ],
  integer: [0, -5, 15, 150, '9007199254740993', '9007199254740992'],
  real: [0, -0.5, 1.5, 1e-7, 1e21, 0.1, '0.10000000000000000001', '-0.50000000000000000001'],
  boolean: [true, false],
  date: ['1999-12-31', '2015-01-15', '2024-02-29'],
  datetime: ['2024-01-01T00:00:00Z', '2024-01-01T00:00:00.500Z', '2024-01-01T00:00:00.500001Z', '1999-01-01T10:00:00Z'],
  json: [{ a: 1, b: [2] }, [], 'a', 1],
};
const fields = Object.keys(VALUES).map((type) => ({ name: `The ${type}`, type }));
const anyValue = ({ type }) => fc.constantFrom(null, ...VALUES[type]);
const needle = fc.constantFrom('a', 'ÄR', 'ς', '%', '_', '.', '\\(', '15', '000', '.5', '😀', 'y', '');

const condition = fc.constantFrom(...fields).chain((field) =>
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
  fc.record({ field: fc.constantFrom(null, ...fields.map(({ name }) => name)), descending: fc.boolean() }),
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
    const wanted = all.filter(matchesFilter(checkFilter(filter, fields), fields)).sort(featureOrder(sort, fields));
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
