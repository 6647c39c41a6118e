import { serveJobs } from '../base/serve-jobs.ts';
import { runOperation } from './operations.ts';

const jobs = { runOperation };

export type GeometryJobs = typeof jobs;

serveJobs(jobs);
