import type { Client } from '../apps/server/src/testing/client.ts';
import type { ServerProcess } from '../e2e/support/server-process.ts';

/** What every benchmark gets: a built server on a fresh database. */
export interface Stage {
  readonly server: ServerProcess;
  readonly admin: Client;
  /** Null on the embedded database, where baselines that need a connection of their own are left out. */
  readonly databaseUrl: string | null;
  readonly parcelCount: number;
  /** A GeoPackage with that many parcels of parcels.mjs, in a layer named `parcels`. */
  parcelFile(count: number): Promise<string>;
}

export interface Figure {
  readonly work: string;
  readonly unit: 'ms' | 'MB' | 'bytes';
  readonly metes: number;
  readonly baseline?: number;
  /** The most that `metes / baseline` may be or, without a baseline, that `metes` may be. */
  readonly target?: number;
}

export type Benchmark = (stage: Stage) => Promise<Figure[]>;

export async function timeMs(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function percentile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.floor((samples.length - 1) * share)];
}

/** Takes turns between the measures, so that they meet the same noise, and gives each one's median. */
export async function medians(
  rounds: number,
  ...measures: ((round: number) => number | Promise<number>)[]
): Promise<number[]> {
  const samples = measures.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, measure] of measures.entries()) samples[at].push(await measure(round));
  }
  return samples.map((each) => percentile(each, 0.5));
}
