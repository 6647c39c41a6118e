import { serveJobs } from '../workers/serve-jobs.ts';
import { closeFile, loadWarnings, nextFeatures, nextTableBatch, startLoad, surveyFile } from './read/reading.ts';
import { closeExport, finishExport, startExport, writeRows } from './write/writing.ts';

function reset(): void {
  closeFile();
  closeExport();
}

const jobs = {
  surveyFile,
  startLoad,
  nextFeatures,
  nextTableBatch,
  loadWarnings,
  startExport,
  writeRows,
  finishExport,
  reset,
};
export type TransferJobs = typeof jobs;

serveJobs(jobs);
