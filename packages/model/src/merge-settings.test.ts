import { describe, expect, test } from 'vitest';
import { SettingsMerge } from './merge-settings.ts';
import { mergeStyle } from './merge-style.ts';

function merged(how, base, theirs, mine, choices?) {
  const merge = new SettingsMerge(choices);
  const three = { base, theirs, mine };
  const value = how === 'style' ? mergeStyle(merge, three) : merge[how](three, 'it');
  return { value, conflicts: merge.conflicts.map(({ path }) => path) };
}

describe('key by key', () => {
  test('changes to different keys both stand, a removal too', () => {
    const base = { a: 1, b: { c: 1, d: 1 }, e: 1 };
    const result = merged('keys', base, { a: 2, b: { c: 2, d: 1 }, e: 1 }, { a: 1, b: { c: 1, d: 3 } });
    expect(result).toEqual({ value: { a: 2, b: { c: 2, d: 3 } }, conflicts: [] });
  });

  test.each([
    [{ a: 2 }, { a: 3 }, ['it.a']],
    [{}, { a: 3 }, ['it.a']],
    [{ a: 2 }, {}, ['it.a']],
    [{ a: 2 }, { a: 2 }, []],
  ])('from a of 1, %j against %j has the conflicts %j', (theirs, mine, conflicts) => {
    expect(merged('keys', { a: 1 }, theirs, mine).conflicts).toEqual(conflicts);
  });

  test('a choice holds only for the value that was shown', () => {
    const choices = [{ path: 'it.a', theirs: 2, keep: 'theirs' }];
    expect(merged('keys', { a: 1 }, { a: 2 }, { a: 3 }, choices)).toEqual({ value: { a: 2 }, conflicts: [] });
    expect(merged('keys', { a: 1 }, { a: 4 }, { a: 3 }, choices).conflicts).toEqual(['it.a']);
  });

  test('a default that was never stored is not a change of theirs', () => {
    const result = merged('overDefaults', { a: 1, b: 1, c: 1 }, { b: 2 }, { a: 3, b: 1, c: 1 });
    expect(result).toEqual({ value: { a: 3, b: 2 }, conflicts: [] });
  });
});

test('a list gains and loses what either added and removed', () => {
  expect(merged('members', [1, 2, 3], [2, 3, 4], [1, 2, 5]).value).toEqual([2, 4, 5]);
});

test.each([
  ['abcd', 'abcd', 'dabc', 'dabc'],
  ['abcd', 'xabcd', 'acdb', 'xacdb'],
  ['abcd', 'acd', 'dabc', 'dac'],
  ['abcde', 'eabcd', 'bcade', 'ebcad'],
])('the order %s, which is now %s, changed to %s gives %s', (...orders) => {
  const [base, theirs, mine, value] = orders.map((order) => [...order]);
  expect(merged('order', base, theirs, mine)).toEqual({ value, conflicts: [] });
});

test('moving one layer to two places is a conflict', () => {
  expect(merged('order', [...'abcde'], [...'eabcd'], [...'abecd']).conflicts).toEqual(['it']);
});

describe('styles', () => {
  const plain = { type: 'single', symbol: {} };
  const by = (field, ...fills) => ({
    type: 'categorized',
    symbol: {},
    field,
    classes: fills.map((fill, value) => ({ value, symbol: { fill } })),
  });

  test('two first styles of a layer merge', () => {
    const result = merged('style', null, { ...plain, labelField: 'name' }, by('use', 'red'));
    expect(result).toEqual({ value: { ...by('use', 'red'), labelField: 'name' }, conflicts: [] });
  });

  test('the colours of different classes merge', () => {
    const result = merged('style', by('use', 'a', 'b'), by('use', 'x', 'b'), by('use', 'a', 'y'));
    expect(result).toEqual({ value: by('use', 'x', 'y'), conflicts: [] });
  });

  test('colours are not laid on the classes of another field', () => {
    const result = merged('style', by('use', 'a', 'b'), by('owner', 'a', 'b'), by('use', 'a', 'y'));
    expect(result).toEqual({ value: by('use', 'a', 'y'), conflicts: ['style.classes'] });
  });
});
