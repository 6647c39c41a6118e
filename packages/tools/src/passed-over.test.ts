import { expect, test } from 'vitest';
import { drive, layerOf, SQUARE } from './testing/drive.ts';

const HOLED = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 4, 4 6, 6 6, 6 4, 4 4))';
const ISLAND = 'POLYGON ((4 4, 5 4, 6 4, 6 6, 4 6, 4 4))';
const CIRCLE = 'CURVEPOLYGON (CIRCULARSTRING (20 5, 30 5, 20 5))';
const DENTED = 'CURVEPOLYGON ((0 0, 5 0.001, 10 0, 10 10, 0 10, 0 0))';

const selecting =
  (...ids) =>
  ({ selection }) =>
    selection.select('a', ids);
const avoidingOverlap = ({ settings }) => {
  settings.snapping.value = { ...settings.snapping.value, avoidOverlap: 'activeLayer' };
};

test('Delete ring says so where Avoid overlap would cut the hole again', async () => {
  const user = drive({ a: layerOf('POLYGON', HOLED, ISLAND) });
  await user.step(avoidingOverlap).run('delete-ring').click(5, 5);
  expect(user.edits()).toEqual([]);
  expect(user.host.notices).toEqual([expect.stringMatching(/^Nothing was changed\. Feature 1: .*Avoid overlap/)]);
});

test('Simplify says why it leaves a circle alone', async () => {
  const user = drive({ a: layerOf('CURVEPOLYGON', CIRCLE) });
  await user.step(selecting(1)).run('simplify').key('Enter');
  expect(user.edits()).toEqual([]);
  expect(user.host.notices).toEqual([expect.stringMatching(/^Nothing was changed\. Feature 1: Arcs are kept/)]);
});

test('and names it among features that do change', async () => {
  const user = drive({ a: layerOf('CURVEPOLYGON', DENTED, CIRCLE) });
  await user.step(selecting(1, 2)).run('simplify').key('Enter');
  expect(user.edits()).toHaveLength(1);
  expect(user.host.notices).toEqual([expect.stringMatching(/^One feature was passed over\. Feature 2: Arcs are kept/)]);
});

test('a move that the grid takes back says so', async () => {
  const user = drive({ a: { ...layerOf('POLYGON', SQUARE), precision: 10 } });
  await user.step(selecting(1)).run('move').click(5, 5).click(7, 5);
  expect(user.host.notices).toEqual([expect.stringMatching(/^Nothing was changed\. Feature 1: The 10 grid/)]);
});

test.each([
  ['cannot close', 'LINESTRING (60 0, 70 0)'],
  ['lies within a neighbour', 'LINESTRING (1 1, 2 1, 2 2)'],
])('of four pasted lines, the one that %s is named and the others are pasted', async (_, third) => {
  const user = drive({ a: layerOf('POLYGON', SQUARE) });
  const [first, second, fourth] = [20, 40, 80].map((x) => `LINESTRING (${x} 0, ${x + 5} 0, ${x} 5)`);
  user.host.clipboard = [first, second, third, fourth].join('\n');
  await user.step(avoidingOverlap).key('Ctrl+V');
  expect(user.edits()).toEqual(['Paste 3 features']);
  expect(user.host.notices).toEqual([
    expect.stringMatching(/^One feature was passed over\. Number 3 on the clipboard: /),
  ]);
});

test.each([
  ['process-simplify', /Feature 1: Arcs are kept/],
  ['process-delete-holes', /Feature 1: The result is the shape that it has already/],
])('%s names a selected feature that it leaves as it is', async (command, reason) => {
  const user = drive({ a: layerOf('CURVEPOLYGON', CIRCLE) });
  await user.step(selecting(1)).run(command);
  expect(user.host.notices).toEqual([expect.stringMatching(reason)]);
});
