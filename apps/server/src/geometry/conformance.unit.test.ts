import { readFileSync } from 'node:fs';
import { geometryArgumentSchemas } from '@metes/api/geometry';
import { conforms } from '@metes/geometry/testing/conforms';
import { describe, expect, it } from 'vitest';
import { runOperation } from './operations.ts';

const folder = new URL('../../../../packages/geometry/conformance/', import.meta.url);

describe.each(Object.entries(geometryArgumentSchemas))('%s', (op, schema) => {
  const lines = readFileSync(new URL(`${op}.jsonl`, folder), 'utf8')
    .trim()
    .split('\n');
  it.each(lines.map((line) => JSON.parse(line)))('$id $note', ({ args, expect: expected, compare, tolerance }) => {
    const reply = runOperation(op, schema.parse(args), 1_000_000);
    expect(conforms(reply, expected, compare, tolerance), JSON.stringify({ args, reply, expected })).toBe(true);
  });
});
