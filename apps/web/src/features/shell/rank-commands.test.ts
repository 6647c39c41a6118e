import { COMMANDS } from '@metes/tools';
import { expect, test } from 'vitest';
import { rankCommands } from './rank-commands.ts';

test('keywords find a command, after those that have the word in their name', () => {
  const commands = [
    { name: 'Layer capabilities', keywords: 'lock read-only' },
    { name: 'Lock distance' },
    { name: 'Layer settings' },
  ].map((command) => ({ ...command, relevant: true, blocked: null }));
  const found = (query) => rankCommands(commands, query).map(({ name }) => name);
  expect(found('lock')).toEqual(['Lock distance', 'Layer capabilities']);
  expect(found('lock layer')).toEqual(['Layer capabilities']);
});

test.each([
  ['Select Features by area or single click', 'select'],
  ['Modify the attributes of all selected features simultaneously', 'multi-edit'],
  ['Enable snapping on intersections', 'snap-intersections'],
  ['Avoid intersections', 'avoid-overlap'],
  ['Automatic Tracing', 'tracing'],
  ['Current edits', 'save-selected-layers'],
  ['Add new record', 'add-record'],
  ['Add Feature: Capture Polygon', 'add-polygon'],
  ['Batch vertex selection mode', 'vertex-range'],
  ['Advanced Digitizing panel', 'cad'],
  ['Offset Curves', 'offset-curve'],
  ['Add circle from centre and radius', 'circle-center'],
  ['Digitize with curve', 'arc'],
])('"%s", as QGIS calls it, comes first', (query, id) => {
  const commands = COMMANDS.map((command) => ({ ...command, relevant: true, blocked: null }));
  expect(rankCommands(commands, query)[0].id).toBe(id);
});
