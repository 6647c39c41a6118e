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
