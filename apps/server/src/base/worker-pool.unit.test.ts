import { afterEach, expect, it } from 'vitest';
import { WorkerPool } from './worker-pool.ts';

let pool: WorkerPool;

function open(options) {
  pool = new WorkerPool(new URL('../testing/sample-jobs.ts', import.meta.url), { timeLimitMs: 60_000, ...options });
}

const problem = (status, code) => ({ document: { status, code } });

afterEach(() => pool.close());

it('runs more jobs than it has workers, and passes on what they throw', async () => {
  open({ size: 1 });
  expect(await Promise.all([1, 2, 3].map((n) => pool.run('add', [n, 10])))).toEqual([11, 12, 13]);
  await expect(pool.run('decline', [])).rejects.toMatchObject(problem(422, 'nothing_cut'));
  await expect(pool.run('fail', [])).rejects.toThrow('Broken');
  await expect(pool.run('exit', [])).rejects.toThrow('A worker exited');
  expect(await pool.run('add', [1, 1])).toBe(2);
});

it('stops a job at the time limit, and goes on with the next', async () => {
  open({ size: 1, timeLimitMs: 500 });
  const stuck = pool.run('spin', []);
  const next = pool.run('add', [1, 2]);
  await expect(stuck).rejects.toMatchObject(problem(413, 'time_limit'));
  expect(await next).toBe(3);
});

it('serves others beside an endless job, until its caller gives it up', async () => {
  open({ size: 2 });
  const caller = new AbortController();
  const stuck = pool.run('spin', [], caller.signal);
  expect(await pool.run('add', [1, 2])).toBe(3);
  caller.abort(new Error('Gone'));
  await expect(stuck).rejects.toThrow('Gone');
});

it('turns jobs away when too many wait, and fails the rest on closing', async () => {
  open({ size: 1, maxWaiting: 1 });
  const held = Promise.allSettled([pool.run('spin', []), pool.run('spin', [])]);
  await expect(pool.run('add', [1, 2])).rejects.toMatchObject(problem(429, 'busy'));
  await pool.close();
  expect(await held).toMatchObject([
    { reason: problem(503, 'shutting_down') },
    { reason: problem(503, 'shutting_down') },
  ]);
});
