import { expect, test } from 'vitest';
import { importProblems } from './import-rules.ts';

const check = (files) => importProblems(new Map(Object.entries(files)));

test.each([
  ['packages/model/src/a.ts', "import type { A } from '@metes/editor';", 'model may not import editor'],
  ['apps/server/src/a.ts', "const a = await import('@metes/tools');", 'server may not import tools'],
  ['packages/model/src/a.ts', "export * from '../../api/src/b.ts';", 'reaches into api'],
  ['apps/web/src/panel.tsx', "import {\n  View,\n} from 'ol';", 'ol is wrapped elsewhere'],
])('%s may not say %j', (path, text, problem) => {
  expect(check({ [path]: text })).toEqual([expect.stringContaining(problem)]);
});

test('finds a cycle, unless one of its links is only a type', () => {
  const a = { 'packages/model/a.ts': "import { b } from './b.ts';\nimport { c } from '@metes/geometry';" };
  expect(check({ ...a, 'packages/model/b.ts': "import './a.ts';" })).toEqual([
    'cycle: packages/model/a.ts -> packages/model/b.ts -> packages/model/a.ts',
  ]);
  expect(check({ ...a, 'packages/model/b.ts': "import type { A } from './a.ts';" })).toEqual([]);
});
