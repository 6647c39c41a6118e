import type { ImportProgress, SourceLayer } from '@metes/api/transfer';
import type { ReadOptions } from '../infer/dataset.ts';
import { crsOfSurvey } from '../infer/identify-crs.ts';
import type { Survey } from '../infer/survey.ts';
import type { Lane } from '../io/lanes.ts';
import type { Transfers } from '../transfers.ts';

const PROGRESS_MS = 250;

export interface FileRequest {
  /** In a scratch folder. */
  readonly path: string;
  readonly query: ReadOptions;
  readonly signal: AbortSignal;
  onProgress?(progress: ImportProgress): void;
}

export async function surveyFile(
  { limits }: Transfers,
  lane: Lane,
  request: FileRequest,
  sources?: string[],
): Promise<Survey[]> {
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const timer = setInterval(() => request.onProgress?.({ step: 'reading', done: counter[0] }), PROGRESS_MS);
  return lane('surveyFile', request.path, request.query, sources, limits, counter).finally(() => clearInterval(timer));
}

export async function previewFile(transfers: Transfers, request: FileRequest): Promise<SourceLayer[]> {
  const layers: SourceLayer[] = [];
  for (const survey of await transfers.lanes.use(request.signal, (lane) => surveyFile(transfers, lane, request))) {
    const { source, format, featureCount, geometryType, encoding, warnings } = survey;
    const found = geometryType === null ? undefined : await crsOfSurvey(transfers.db, survey);
    if (found && found.code === undefined)
      warnings.unshift({ code: 'crs_required', detail: `The file ${found.cause}.` });
    const fields = survey.fields.map(({ name, type, samples }) => ({ name, type, samples }));
    layers.push({ source, format, featureCount, geometryType, crs: found?.code ?? null, encoding, fields, warnings });
  }
  return layers;
}
