import { expect, test } from 'vitest';
import { isConnectionError } from './errors.ts';

test("a connection that breaks in mid-query is the database's fault, and a caller's hang-up is not", () => {
  const failure = (more) => Object.assign(new Error('broken'), more);
  expect(isConnectionError(failure({ code: 'ECONNRESET', syscall: 'read' }))).toBe(true);
  expect(isConnectionError(failure({ code: 'EPIPE', syscall: 'write' }))).toBe(true);
  expect(isConnectionError(failure({ code: 'ECONNRESET' }))).toBe(false);
});
