import { serveJobs } from '../workers/serve-jobs.ts';
import { drawTile } from './draw-tile.ts';

const jobs = { drawTile };

export type TileJobs = typeof jobs;

serveJobs(jobs);
