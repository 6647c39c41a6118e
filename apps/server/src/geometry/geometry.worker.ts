import { serveJobs } from '../base/serve-jobs.ts';
import { findFlaw, readLargeWkt, spellWkb } from '../store/large-jobs.ts';
import { runOperation } from './operations.ts';

const jobs = { runOperation, readLargeWkt, findFlaw, spellWkb };

export type GeometryJobs = typeof jobs;

serveJobs(jobs);
