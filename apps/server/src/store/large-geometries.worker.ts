import type { GeometryFormat } from '@metes/api/features';
import { parseWkb, parseWkt, validityProblem } from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import { serveJobs } from '../base/serve-jobs.ts';
import { type Packed, pack } from './packed.ts';
import { writeGeometry } from './wire.ts';

/* Geometries cross between threads packed or as WKB, as cloning a list for each vertex would cost as much as the work. */

export type Invalidity = ReturnType<typeof validityProblem>;

function readLargeWkt(text: string): { packed: Packed; invalidity: Invalidity } | Refusal {
  const geometry = parseWkt(text);
  return isRefusal(geometry) ? geometry : { packed: pack(geometry), invalidity: validityProblem(geometry) };
}

function checkLargeWkb(wkb: Uint8Array): Invalidity {
  const geometry = parseWkb(wkb);
  if (isRefusal(geometry)) throw new Error(geometry.reason);
  return validityProblem(geometry);
}

/** As JSON in UTF-8. */
function formatLargeWkb(wkb: Uint8Array, format: GeometryFormat): Uint8Array | Refusal {
  const geometry = parseWkb(wkb);
  return isRefusal(geometry) ? geometry : new TextEncoder().encode(JSON.stringify(writeGeometry(geometry, format)));
}

const jobs = { readLargeWkt, checkLargeWkb, formatLargeWkb };

export type LargeGeometryJobs = typeof jobs;

serveJobs(jobs);
