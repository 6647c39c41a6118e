import { serveJobs } from '../base/serve-jobs.ts';
import { closeExport, finishExport, startExport, writeRows } from './export/writing.ts';
import { closeFile, loadWarnings, nextFeatures, nextTableBatch, startLoad, surveyFile } from './import/reading.ts';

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
