import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TransferWarning } from '@metes/api/transfer';
import { formatWkt, type Geometry } from '@metes/geometry';
import { DEFAULT_LIMITS } from '../base/limits.ts';
import { featureBatches } from '../transfer/import/batches.ts';
import { openFile } from '../transfer/import/open-file.ts';
import { surveyDataset } from '../transfer/infer/survey.ts';
import type { ReadOptions } from '../transfer/io/input.ts';
import { Warnings } from '../transfer/io/warnings.ts';

interface ReadLayer {
  readonly geometries: (Geometry | null)[];
  readonly shapes: (string | null)[];
  /** By feature, as PostgreSQL would be given them. */
  readonly values: Record<string, string | null>[];
  readonly warnings: TransferWarning[];
  readonly codes: string[];
}

/** The first layer that an import would make of a file, without a server or a database. */
export async function readFile(
  filename: string,
  bytes: string | Uint8Array,
  given: Omit<ReadOptions, 'filename'> = {},
): Promise<ReadLayer> {
  const folder = mkdtempSync(join(tmpdir(), 'metes-read-'));
  const closers: (() => void)[] = [];
  try {
    const path = join(folder, 'upload');
    writeFileSync(path, bytes);
    const opened = await openFile(path, { filename, ...given }, DEFAULT_LIMITS, (close) => closers.push(close));
    const [{ dataset, survey, warnings: ofFile }] = opened
      .map((each) => ({ ...each, survey: surveyDataset(each.dataset, given, DEFAULT_LIMITS, () => {}) }))
      .filter((each) => each.survey.featureCount > 0);
    const plan = { ...survey, sourceType: survey.geometryType, batchSize: 1000 };
    const raised = new Warnings();
    const features = [];
    for (const batch of featureBatches(dataset, plan, DEFAULT_LIMITS, raised)) features.push(...batch);
    const warnings = [...ofFile.list(), ...survey.fieldWarnings, ...raised.list()];
    return {
      geometries: features.map(({ geometry }) => geometry),
      shapes: features.map(({ geometry }) => geometry && formatWkt(geometry)),
      values: features.map(({ texts }) => Object.fromEntries(survey.fields.map(({ name }, at) => [name, texts[at]]))),
      warnings,
      codes: warnings.map(({ code }) => code),
    };
  } finally {
    for (const close of closers) close();
    rmSync(folder, { recursive: true });
  }
}
