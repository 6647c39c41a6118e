import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { errorList } from './error-list.ts';

test("the manual's list of errors is that of the catalogue", () => {
  expect(readFileSync(new URL('../docs/errors.md', import.meta.url), 'utf8'), 'Run pnpm error-list').toBe(errorList());
});
