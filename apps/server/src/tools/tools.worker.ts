import { serveJobs } from '../base/serve-jobs.ts';
import { runTools } from './run-tools.ts';

const jobs = { runTools };

export type ToolJobs = typeof jobs;

serveJobs(jobs);
