import { expect, it, onTestFinished, vi } from 'vitest';
import { gatherReads } from './gather-reads.ts';

it('reads the first at once and the next ones together, and gives each caller its own', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const requests = [];
  const read = gatherReads(async (layer, ids, version) => {
    requests.push([layer, ids, version]);
    return ids.filter((id) => id !== 4).map((id) => ({ id }));
  });
  const answers = [read('a', [1])];
  await vi.advanceTimersByTimeAsync(1);
  answers.push(read('a', [2, 4]), read('a', [3, 2]), read('a', [2], 7), read('b', [5]));
  await vi.advanceTimersByTimeAsync(500);
  expect(requests).toEqual([['a', [1], undefined]]);
  await vi.advanceTimersByTimeAsync(500);
  expect(requests.slice(1)).toEqual([
    ['a', [2, 4, 3], undefined],
    ['a', [2], 7],
    ['b', [5], undefined],
  ]);
  expect((await Promise.all(answers)).map((found) => found.map(({ id }) => id))).toEqual([[1], [2], [3, 2], [2], [5]]);
});
