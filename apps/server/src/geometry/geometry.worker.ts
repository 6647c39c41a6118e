import { serveJobs } from '../workers/serve-jobs.ts';
import { findFlaw, readLargeWkt, spellWkb } from './large-jobs.ts';
import { runOperation } from './operations.ts';

const jobs = { runOperation, readLargeWkt, findFlaw, spellWkb };

export type GeometryJobs = typeof jobs;

serveJobs(jobs);
