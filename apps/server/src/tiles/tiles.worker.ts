import { serveJobs } from '../base/serve-jobs.ts';
import { drawTile, joinTiles } from './draw-tile.ts';

const jobs = { drawTile, joinTiles };

export type TileJobs = typeof jobs;

serveJobs(jobs);
