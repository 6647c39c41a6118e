import { expect, test } from 'vitest';
import { REQUEST_CODES, TOOL_CODES } from './codes.ts';
import { refuse, SENTENCES } from './refusal.ts';

test('a case gives its code, and its sentence with the parameters in place', () => {
  expect(refuse('not_found.route', { method: 'GET', path: '/x' })).toEqual({
    refused: true,
    code: 'not_found',
    reason: 'There is no GET /x.',
  });
});

test("a user's text is never taken for a parameter or a pattern", () => {
  expect(refuse('not_found.route', { method: '{path}', path: '$&' }).reason).toBe('There is no {path} $&.');
});

test('every listed code has a sentence', () => {
  const used = new Set(Object.keys(SENTENCES).map((name) => name.split('.')[0]));
  expect(Object.keys({ ...REQUEST_CODES, ...TOOL_CODES }).filter((code) => !used.has(code))).toEqual([]);
});
