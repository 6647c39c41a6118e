import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { prepareTemplate } from './embedded-template.ts';

export default async function setUp(project: TestProject): Promise<() => Promise<void>> {
  await prepareTemplate();
  const folder = await mkdtemp(join(tmpdir(), 'metes-test-'));
  project.provide('databases', { folder });
  return () => rm(folder, { recursive: true, force: true, maxRetries: 5 });
}
