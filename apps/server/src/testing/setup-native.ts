import type { TestProject } from 'vitest/node';
import { startCluster } from './native-cluster.ts';

export default async function setUp(project: TestProject): Promise<() => Promise<void>> {
  const { url, stop } = await startCluster();
  project.provide('databases', { clusterUrl: url });
  return stop;
}
