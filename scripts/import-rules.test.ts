import { expect, test } from 'vitest';
import { importProblems } from './import-rules.ts';

const check = (files) => importProblems(new Map(Object.entries(files)));

test.each([
  ['packages/model/src/a.ts', "import type { A } from '@metes/editor';", 'model may not import editor'],
  ['apps/server/src/cli/a.ts', "const a = await import('@metes/tools');", 'server may not import tools'],
  ['packages/model/src/a.ts', "export * from '../../api/src/b.ts';", 'reaches into api'],
  ['apps/web/src/kit/panel.tsx', "import {\n  View,\n} from 'ol';", 'ol is wrapped elsewhere'],
  ['apps/server/src/store/a.ts', "import type { A } from '../commit/b.ts';", 'on a higher floor'],
  ['apps/server/src/store/a.ts', "type A = import('../http/b.ts').B;", 'on a higher floor'],
  ['apps/server/src/tiles/a.ts', "export { b } from '../history/b.ts';", 'on the same floor'],
  ['apps/server/src/transfer/formats/kml/a.ts', "import '../gpx/b.ts';", 'on the same floor'],
  ['apps/server/src/transfer/formats/kml/a.ts', "import '../formats.ts';", 'on a higher floor'],
  ['apps/web/src/features/team/a.ts', "const b = await import('../table/b.tsx');", 'on the same floor'],
  ['apps/web/src/map/a.ts', "import '../features/team/b.css';", 'on a higher floor'],
  ['packages/geometry/src/ops/cut/a.ts', "import { b } from '../../index.ts';", 'on a higher floor'],
  ['apps/server/src/cli/a.ts', "import '../testing/b.ts';", 'is for tests'],
  ['apps/server/src/novel/a.ts', '', 'is on no floor of apps/server/src'],
  ['apps/web/src/a.ts', '', 'is on no floor of apps/web/src'],
])('%s may not say %j', (path, text, problem) => {
  expect(check({ [path]: text })).toEqual([expect.stringContaining(problem)]);
});

test.each([
  ['apps/server/src/http/routes/a.ts', "import '../../store/b.ts';\nimport '../app/b.ts';\nimport './b.ts';"],
  ['apps/server/src/store/a.test.ts', "import '../testing/b.ts';\nimport '../http/server.ts';"],
  ['apps/web/src/app/a.ts', "import '../features/team/b.ts';"],
])('%s may say %j', (path, text) => {
  expect(check({ [path]: text })).toEqual([]);
});

test('finds a cycle, unless one of its links is only a type', () => {
  const a = { 'packages/model/a.ts': "import { b } from './b.ts';\nimport { c } from '@metes/geometry';" };
  expect(check({ ...a, 'packages/model/b.ts': "import './a.ts';" })).toEqual([
    'cycle: packages/model/a.ts -> packages/model/b.ts -> packages/model/a.ts',
  ]);
  expect(check({ ...a, 'packages/model/b.ts': "import type { A } from './a.ts';" })).toEqual([]);
});
