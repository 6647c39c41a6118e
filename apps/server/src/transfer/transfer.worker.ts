import { serveJobs } from '../base/serve-jobs.ts';
import { closeExport, WRITING_JOBS } from './export/writing.ts';
import { closeFile, READING_JOBS } from './import/reading.ts';

function reset(): void {
  closeFile();
  closeExport();
}

const jobs = { ...READING_JOBS, ...WRITING_JOBS, reset };
export type TransferJobs = typeof jobs;

serveJobs(jobs);
