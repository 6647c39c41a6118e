import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatCells, parseCells } from './cell-text.ts';
import { clearCells, copyCells, fillDown, pasteCells, pasteSize } from './fill-cells.ts';

const KEY = { name: 'fid', type: 'integer', isKey: true, readOnly: true, unique: true };
const NAME = { name: 'name', type: 'text', required: true };
const BUILT = { name: 'built', type: 'date' };
const rows = [
  { id: 1, properties: { name: '=1+1', built: '2020-01-01' } },
  { id: 2, properties: { name: 'a\r\nb', built: null } },
];
const cells = (...fields) => ({ layer: { id: 'lots', keyName: 'fid' }, rows, fields });
const written = ({ changes }) => changes.map(({ id, properties }) => [id, properties]);

it.each([
  [
    'a\tb\r\nc\t\r\n',
    [
      ['a', 'b'],
      ['c', ''],
    ],
  ],
  ['"two\nlines, ""quoted"""\t5\n', [['two\nlines, "quoted"', '5']]],
  [
    '"Old" Mill\t3" pipe\n"Inn"\t"',
    [
      ['"Old" Mill', '3" pipe'],
      ['"Inn"', '"'],
    ],
  ],
  ['a\n\nb', [['a'], [''], ['b']]],
  ['', [['']]],
])('reads the cells of %j', (text, expected) => {
  expect(parseCells(text)).toEqual(expected);
});

it('reads back whatever it writes', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '"', '\t', '\n', '\r', "'", '=', ' '), maxLength: 4 });
  const block = fc
    .integer({ min: 1, max: 3 })
    .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 3 }));
  fc.assert(
    fc.property(block, (each) => void expect(parseCells(formatCells(each, () => true))).toEqual(each)),
    { seed: 1, numRuns: 1000 },
  );
});

it('copies no formula, and pasting a copy over itself changes nothing', () => {
  const text = copyCells(cells(KEY, NAME, BUILT));
  expect(text).toBe('1\t\'=1+1\t2020-01-01\n2\t"a\r\nb"\t');
  expect(pasteCells(cells(KEY, NAME, BUILT), parseCells(text)).changes).toEqual([]);
});

it('fills a range with one value, and names what each cell held', () => {
  const { changes } = pasteCells(cells(BUILT), [['17.5.2024']]);
  expect(changes.map(({ properties }) => properties.built)).toEqual(['2024-05-17', '2024-05-17']);
  expect(changes.map(({ seen }) => seen.built)).toEqual(['2020-01-01', null]);
});

it.each([
  [
    () => pasteCells(cells(BUILT), [['2024-01-01'], ['04/31/2024']]),
    'Row 2 of the range (feature 2): "built" cannot be 04/31/2024',
  ],
  [() => pasteCells(cells(KEY), [['9']]), '"fid" is set by the database'],
  [() => clearCells(cells(NAME, BUILT)), '"name" is required'],
  [() => fillDown(cells({ ...NAME, unique: true })), 'its own value in "name"'],
  [() => pasteSize([['a', 'b'], ['c']], [1, 1]), 'row 2 of the clipboard'],
  [() => pasteSize(parseCells('wkt_geom,name\nPOINT (0 0),a'), [1, 1]), 'whole features'],
])('changes nothing, and names fault %#', (act, fault) => {
  expect(act().reason).toContain(fault);
});

it('clears and fills down', () => {
  expect(written(clearCells(cells(BUILT)))).toEqual([[1, { built: null }]]);
  expect(written(fillDown(cells(NAME, BUILT)))).toEqual([[2, rows[0].properties]]);
});

it('repeats a block only over a range that it fits evenly', () => {
  expect(pasteSize([['a'], ['b']], [4, 3])).toEqual([4, 3]);
  expect(pasteSize([['a'], ['b']], [3, 1])).toEqual([2, 1]);
});
