import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { canRunNative } from './apps/server/src/testing/native-cluster.ts';
import { hasProgram, isAvailable } from './apps/server/src/testing/programs.ts';
import { findChromium } from './e2e/support/chromium.ts';

const SERVER_TESTS = 'apps/server/src/**/*.test.ts';

const native = isAvailable(canRunNative(), 'the tests on native PostGIS. Start Docker, or install PostGIS.');
const chromium = await findChromium();
const browser = isAvailable(chromium !== undefined, 'the browser tests. Install Chromium, or set METES_CHROMIUM.');
const redis = hasProgram('redis-server', 'redis-server');

/** Test files of one worker share its modules, and so one server and database. */
const sharing = { isolate: false, testTimeout: 60_000, hookTimeout: 120_000 };

function serverProject(name: 'embedded' | 'native', other: string): TestProjectInlineConfiguration {
  return {
    test: {
      ...sharing,
      name,
      include: [SERVER_TESTS],
      exclude: ['**/*.unit.test.ts', `**/*.${other}.test.ts`],
      globalSetup: `apps/server/src/testing/setup-${name}.ts`,
    },
  };
}

const e2e: TestProjectInlineConfiguration = {
  test: {
    ...sharing,
    name: 'e2e',
    include: ['e2e/**/*.test.ts'],
    globalSetup: 'e2e/support/setup.ts',
    provide: { redis, chromium },
    expect: { poll: { timeout: 15_000 } },
  },
};

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...sharing,
          name: 'unit',
          include: ['{packages/*/src,apps/web/src,scripts}/**/*.test.{ts,tsx}', 'apps/server/src/**/*.unit.test.ts'],
        },
      },
      serverProject('embedded', 'native'),
      ...(native ? [serverProject('native', 'embedded')] : []),
      ...(browser ? [e2e] : []),
    ],
  },
});
