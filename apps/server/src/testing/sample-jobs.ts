import { problem } from '../base/problem.ts';
import { serveJobs } from '../base/serve-jobs.ts';

serveJobs({
  add: (a: number, b: number): number => a + b,
  spin: (): void => {
    for (;;);
  },
  decline: (): void => {
    throw problem('nothing_cut');
  },
  fail: (): void => {
    throw new RangeError('Broken');
  },
  exit: (): void => process.exit(1),
});
