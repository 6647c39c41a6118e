import type { TransferWarning } from '@metes/api/transfer';
import type { Limits } from '../../base/limits.ts';
import { Problem, problem } from '../../base/problem.ts';
import { type Survey, surveyDataset } from '../infer/survey.ts';
import { damaged, type ReadOptions } from '../io/input.ts';
import { Warnings } from '../io/warnings.ts';
import { featureBatches, type LoadedFeature, type LoadPlan, type TableBatch, toTableBatch } from './batches.ts';
import { type OpenDataset, openFile } from './open-file.ts';

/* The worker's side of an import. A worker reads one file at a time, so the state of that is the module's. */

let datasets: OpenDataset[] = [];
let closers: (() => void)[] = [];
let loading:
  | { batches: Generator<Iterable<LoadedFeature>>; warnings: Warnings; opened: Warnings; source: string }
  | undefined;

/** A reader trips over a damaged file in many ways: an offset out of range, or SQLite's own complaint. */
function explained(error: unknown, source?: string): unknown {
  const where = source !== undefined && datasets.length > 1 ? `In "${source}"` : undefined;
  const isDamage = error instanceof RangeError || (error as Error).name === 'SQLite3Error';
  const cause = isDamage ? damaged(`The file is damaged or cut short: ${(error as Error).message}.`) : error;
  return where && cause instanceof Problem ? cause.at(where) : cause;
}

function explaining<T>(source: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw explained(error, source);
  }
}

export function closeFile(): void {
  loading?.batches.return(undefined);
  for (const close of closers) close();
  datasets = [];
  closers = [];
  loading = undefined;
}

/** `counter` is shared memory that counts the features read. */
async function surveyFile(
  path: string,
  options: ReadOptions,
  sources: readonly string[] | undefined,
  limits: Limits,
  counter: Int32Array,
): Promise<Survey[]> {
  closeFile();
  datasets = await openFile(path, options, limits, (close) => closers.push(close)).catch((error) =>
    Promise.reject(explained(error)),
  );
  const names = datasets.map(({ dataset }) => dataset.name);
  const unknown = sources?.find((source) => !names.includes(source));
  if (unknown !== undefined) throw problem('unknown_source', { unknown, names: names.join(', ') });
  const surveys = datasets
    .filter(({ dataset }) => sources?.includes(dataset.name) ?? true)
    .map(({ dataset, warnings }) => {
      const survey = explaining(dataset.name, () => surveyDataset(dataset, options, limits, () => counter[0]++));
      return { ...survey, warnings: [...warnings.list(), ...survey.warnings] };
    });
  // Without features, only a format with a header has anything to make a layer from.
  const kept = surveys.filter(
    ({ featureCount, fields, geometryType }) => featureCount > 0 || fields.length > 0 || geometryType,
  );
  const causes = surveys.flatMap(({ warnings }) => warnings.map(({ detail }) => ` ${detail}`));
  if (kept.length === 0) throw problem('no_features', { causes: causes.join('') });
  return kept;
}

function startLoad(plan: LoadPlan, limits: Limits): void {
  const { dataset, warnings: opened } = datasets.find((each) => each.dataset.name === plan.source) as OpenDataset;
  const warnings = new Warnings();
  loading = { batches: featureBatches(dataset, plan, limits, warnings), warnings, opened, source: plan.source };
}

/** Undefined at the end. */
function nextBatch<T>(pack: (features: Iterable<LoadedFeature>, warnings: Warnings) => T): T | undefined {
  return explaining(loading?.source ?? '', () => {
    const features = loading?.batches.next().value;
    return features && loading && pack(features, loading.warnings);
  });
}

function nextFeatures(): LoadedFeature[] | undefined {
  return nextBatch((features) => [...features]);
}

function nextTableBatch(): TableBatch | undefined {
  return nextBatch(toTableBatch);
}

function loadWarnings(): TransferWarning[] {
  return loading ? [...loading.opened.list(), ...loading.warnings.list()] : [];
}

export const READING_JOBS = { surveyFile, startLoad, nextFeatures, nextTableBatch, loadWarnings };

export type ReadingJobs = typeof READING_JOBS;
