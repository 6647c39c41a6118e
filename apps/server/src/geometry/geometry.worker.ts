import { runOperation } from './operations.ts';
import { serveJobs } from './serve-jobs.ts';

const jobs = { runOperation };

export type GeometryJobs = typeof jobs;

serveJobs(jobs);
