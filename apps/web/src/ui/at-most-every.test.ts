import { expect, onTestFinished, test, vi } from 'vitest';
import { atMostEvery } from './at-most-every.ts';

test('work that comes 25 times a second runs at the pace given, the first at once and the last in the end', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const paced = atMostEvery(400);
  const done = [];
  for (let step = 0; step < 25; step++) {
    paced.run(() => done.push(step));
    vi.advanceTimersByTime(40);
  }
  vi.runAllTimers();
  expect(done).toEqual([0, 9, 19, 24]);
});
