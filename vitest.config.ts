import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { canRunNative } from './apps/server/src/testing/native-cluster.ts';
import { hasProgram, isAvailable } from './apps/server/src/testing/programs.ts';
import { findChromium } from './e2e/support/chromium.ts';
import { findFirefox } from './e2e/support/firefox.ts';

/** What `pnpm test:quick` leaves out besides the browser: random runs, other programs, and tests at the limits. */
const SLOW = ['**/{simulation,matrix,properties,gdal,postgis,files,limits,large-geometries,pitfalls}.*'];

/** Test files of one worker share its modules, and so one server and database. */
const sharing = { isolate: false, testTimeout: 60_000, hookTimeout: 120_000 };

function unitProject(exclude: string[] = []): TestProjectInlineConfiguration {
  const include = ['{packages/*/src,apps/web/src,scripts}/**/*.test.{ts,tsx}', 'apps/server/src/**/*.unit.test.ts'];
  return { test: { ...sharing, name: 'unit', include, exclude } };
}

function serverProject(name: 'embedded' | 'native', exclude: string[] = []): TestProjectInlineConfiguration {
  const other = name === 'native' ? 'embedded' : 'native';
  return {
    test: {
      ...sharing,
      name,
      include: ['apps/server/src/**/*.test.ts'],
      exclude: ['**/*.unit.test.ts', `**/*.${other}.test.ts`, ...exclude],
      globalSetup: `apps/server/src/testing/setup-${name}.ts`,
    },
  };
}

function quickProjects(): TestProjectInlineConfiguration[] {
  return [unitProject(SLOW), serverProject(canRunNative() ? 'native' : 'embedded', SLOW)];
}

async function allProjects(): Promise<TestProjectInlineConfiguration[]> {
  const native = isAvailable(canRunNative(), 'the tests on native PostGIS. Start Docker, or install PostGIS.');
  const chromium = await findChromium();
  const browser = isAvailable(chromium !== undefined, 'the browser tests. Install Chromium, or set METES_CHROMIUM.');
  const firefox = findFirefox();
  isAvailable(firefox !== undefined, 'the test in Firefox. Install it, or set METES_FIREFOX.');
  const e2e: TestProjectInlineConfiguration = {
    test: {
      ...sharing,
      name: 'e2e',
      include: ['e2e/**/*.test.ts'],
      globalSetup: 'e2e/support/setup.ts',
      provide: { redis: hasProgram('redis-server', 'redis-server'), chromium, firefox },
      expect: { poll: { timeout: 15_000 } },
    },
  };
  return [
    unitProject(),
    serverProject('embedded'),
    ...(native ? [serverProject('native')] : []),
    ...(browser ? [e2e] : []),
  ];
}

export default defineConfig(async ({ mode }) => ({
  test: { maxWorkers: 2, projects: mode === 'quick' ? quickProjects() : await allProjects() },
}));
