import type { ImportProgress, SourceLayer } from '@metes/api/transfer';
import { crsOfSurvey, newCrsWarnings } from '../infer/identify-crs.ts';
import type { Survey } from '../infer/survey.ts';
import type { ReadOptions } from '../io/input.ts';
import type { RunJob } from '../io/transfer-workers.ts';
import type { ImportServices } from './import-services.ts';
import type { ReadingJobs } from './reading.ts';

const PROGRESS_MS = 250;

export interface FileRequest {
  /** In a scratch folder. */
  readonly path: string;
  readonly query: ReadOptions;
  readonly signal: AbortSignal;
  onProgress?(progress: ImportProgress): void;
}

export async function surveyFile(
  { limits }: ImportServices,
  runJob: RunJob<ReadingJobs>,
  request: FileRequest,
  sources?: string[],
): Promise<Survey[]> {
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const timer = setInterval(() => request.onProgress?.({ step: 'reading', done: counter[0] }), PROGRESS_MS);
  return runJob('surveyFile', request.path, request.query, sources, limits, counter).finally(() =>
    clearInterval(timer),
  );
}

export async function previewFile(services: ImportServices, request: FileRequest): Promise<SourceLayer[]> {
  const layers: SourceLayer[] = [];
  for (const survey of await services.workers.use(request.signal, (runJob) => surveyFile(services, runJob, request))) {
    const { source, format, featureCount, geometryType, encoding, warnings } = survey;
    const found = geometryType === null ? undefined : await crsOfSurvey(services.db, survey);
    if (found && !found.entry) warnings.unshift({ code: 'crs_required', detail: `The file ${found.cause}.` });
    if (found?.entry) warnings.unshift(...newCrsWarnings(found));
    const fields = survey.fields.map(({ name, type, samples }) => ({ name, type, samples }));
    const { code: crs = null, name: crsName } = found?.entry ?? {};
    layers.push({ source, format, featureCount, geometryType, crs, crsName, encoding, fields, warnings });
  }
  return layers;
}
