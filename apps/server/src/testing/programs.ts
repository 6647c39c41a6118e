import { spawnSync } from 'node:child_process';

/** Whether a program that tests compare Metes with is installed. If not it is named loudly, and under CI that fails. */
export function hasProgram(name: string, debianPackage: string): boolean {
  if (!spawnSync(name, ['--version']).error) return true;
  const message = `NOT RUN: the tests that need ${name}. Install ${debianPackage}.`;
  if (process.env.CI === 'true') throw new Error(message);
  process.stderr.write(`\n${'!'.repeat(100)}\n${message}\n${'!'.repeat(100)}\n`);
  return false;
}
