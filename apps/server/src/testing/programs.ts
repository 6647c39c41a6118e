import { spawnSync } from 'node:child_process';

/** Returns `found`. What is left out for want of it is named loudly, and under CI nothing may be. */
export function isAvailable(found: boolean, leftOut: string): boolean {
  if (found) return true;
  const message = `NOT RUN: ${leftOut}`;
  if (process.env.CI === 'true') throw new Error(message);
  const banner = (): boolean => process.stderr.write(`\n${'!'.repeat(100)}\n${message}\n${'!'.repeat(100)}\n`);
  // The run's own process says it last, below the results. A worker may be ended without an exit.
  if (process.env.VITEST_WORKER_ID) banner();
  else process.once('exit', banner);
  return false;
}

export function hasProgram(name: string, debianPackage: string): boolean {
  return isAvailable(!spawnSync(name, ['--version']).error, `the tests that need ${name}. Install ${debianPackage}.`);
}
