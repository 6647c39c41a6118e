import fc from 'fast-check';

/** A column, and the values that tend to get lost or changed, as PostgreSQL reads them. */
export interface AwkwardColumn {
  /** Short enough for a Shapefile. */
  readonly name: string;
  readonly type: string;
  readonly members: readonly string[];
  /** Gives further members, which differ from seed to seed. */
  readonly more?: fc.Arbitrary<string>;
}

const spelled = <T>(arbitrary: fc.Arbitrary<T>): fc.Arbitrary<string> => arbitrary.map(String);
const moments = fc.date({ min: new Date('0001-01-02'), max: new Date('9999-12-30'), noInvalidDate: true });
const texts = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 12 }),
  fc.string({ unit: fc.constantFrom(...'"\',;\t\r\n \\=-0<&N'), maxLength: 6 }),
);
const finite = { noNaN: true, noDefaultInfinity: true };
const JSON_MEMBERS = [
  '{"h3": 617700169958293503, "as": "617700169958293503"}',
  '[0.1000000000000000055511, 1.50, -1e-7]',
  '{"__proto__": {"a": null}, "": "\\"\\n"}',
  '"1"',
  '""',
  '"=x"',
  '-5',
  '617700169958293503',
  'false',
  '[]',
];

export const AWKWARD_COLUMNS: readonly AwkwardColumn[] = [
  {
    name: 'txt',
    type: 'text',
    members: ['', ' ', ' a ', 'NULL', 'n/a', '007', '"', `o'clock "x"`, 'a,b;c\td', 'a\r\nb', 'a\nb\r', "'=1", '=1+1'],
    more: texts,
  },
  {
    name: 'unicode',
    type: 'varchar(300)',
    members: [
      'Hôpital',
      'Ho\u0302pital',
      '中山😀',
      '\u2028\u00a0',
      '\ufeffa',
      '\u0001',
      '<a>&amp;]]>',
      '\\N',
      'é'.repeat(200),
    ],
  },
  { name: 'small', type: 'smallint', members: ['0', '-32768', '32767'] },
  {
    name: 'big',
    type: 'bigint',
    members: ['617700169958293503', '9007199254740993', '-9223372036854775808', '9223372036854775807', '2147483648'],
    more: spelled(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
  },
  {
    name: 'single',
    type: 'real',
    members: ['12345.67', '12345.66', '0.1', '3.4028235e38'],
    more: spelled(fc.float(finite)),
  },
  {
    name: 'double',
    type: 'double precision',
    members: ['0.30000000000000004', '5e-324', '1.7976931348623157e308', '1e21', '-1e-7', '1250'],
    more: spelled(fc.double(finite)),
  },
  {
    name: 'decimal',
    type: 'numeric',
    members: ['1.50', '1.250', '0.10000000000000000001', '123456789012345678901234567890'],
  },
  { name: 'no_number', type: 'double precision', members: ['NaN', 'Infinity', '-Infinity'] },
  { name: 'truth', type: 'boolean', members: ['true', 'false'] },
  {
    name: 'day',
    type: 'date default current_date',
    members: ['0001-01-01', '0024-05-17', '1582-10-10', '2024-02-29', '9999-12-31'],
    more: moments.map((moment) => moment.toISOString().slice(0, 10)),
  },
  { name: 'no_day', type: 'date', members: ['infinity', '-infinity', '0044-03-15 BC', '12345-01-01'] },
  {
    name: 'instant',
    type: 'timestamptz default now()',
    members: ['2024-05-17 14:03:22.123456Z', '2024-10-27 00:30Z', '1890-01-01 00:00Z', '2024-01-01 00:00:00.5+05:45'],
    more: moments.map((moment) => moment.toISOString()),
  },
  { name: 'wall', type: 'timestamp', members: ['2024-03-31 02:30', '2024-05-17 14:03:22.000001'] },
  { name: 'no_instant', type: 'timestamptz', members: ['infinity', '0044-03-15 12:00Z BC'] },
  { name: 'doc', type: 'jsonb', members: JSON_MEMBERS, more: fc.json({ maxDepth: 2 }) },
  { name: 'doc_text', type: 'json', members: ['{ "b":1,\n "a":2 }', '[1.50, 617700169958293503]'] },
  { name: 'guid', type: 'uuid', members: ['a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'] },
  { name: 'clock', type: 'time', members: ['24:00', '09:30:00.000001'] },
  { name: 'list', type: 'text[]', members: ['{}', '{"a,b",NULL,"NULL",""}'] },
  { name: 'picture', type: 'bytea', members: ['\\x', '\\x00ff'] },
];

/** Each starts at 0 0, ends at 30 0, and crosses x = 25 once, on a stretch whose ends are known. */
export const AWKWARD_LINES: readonly string[] = [
  'LINESTRING ZM (0 0 404 0, 10 0 NaN NaN, 20 0 403 20, 30 0 402 30)',
  'LINESTRING ZM (0 0 12 0, 20 0 11.5 20, 20 0 9 22.5, 30 0 8.5 32.5)',
  'LINESTRING ZM (0 0 NaN 0, 0 0 5 1, 0 0 5 2, 20 0 0 3, 30 0 0 4)',
  'LINESTRING ZM (0 0 0 0, 10 0 0 1, 10 5 3 2, 5 5 6 3, 5 -5 6 4, 20 0 6 5, 30 0 6 6)',
  'LINESTRING ZM (0 0 0.1 0.2, 0.30000000000000004 1e-7 -0.1 1e21, 20 0 1 1, 30 0 2 2)',
];

const ROW_COUNT = 16;

/** Every listed member of every column is in some row, and so is null. */
export function awkwardRows(seed: number): (string | null)[][] {
  const columns = AWKWARD_COLUMNS.map(({ members, more }, at) => {
    const drawn = fc.sample(more ?? fc.constantFrom(...members), { seed: seed * 100 + at, numRuns: ROW_COUNT });
    const all = [null, ...members, ...drawn].slice(0, ROW_COUNT);
    return fc.sample(fc.shuffledSubarray(all, { minLength: ROW_COUNT }), { seed: seed * 100 + at, numRuns: 1 })[0];
  });
  return Array.from({ length: ROW_COUNT }, (_, row) => columns.map((column) => column[row]));
}
