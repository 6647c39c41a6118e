import type { CommitDetail, Conflict } from '@metes/api/commits';
import { area, boundsOfAll, type Geometry, intersection, length } from '@metes/geometry';
import { type FeatureRef, isDraftId } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { fetchByIds, fetchPage } from '../../client/features.ts';
import { api } from '../../client/http.ts';

const MOST_COMMITS = 10;
const MOST_COMPARED = 200;
/** Less than this share of a feature is rounding along a common boundary. */
const LEAST_SHARE = 1e-6;

export interface Shape extends FeatureRef {
  readonly geometry: Geometry | null;
}

/** Whether it took over some of the base's ground, as the other half of a split or the result of a merge does. */
function succeeds(geometry: Geometry | null, base: Geometry | null): boolean {
  const shared = geometry && base && intersection(base, [geometry]);
  if (!shared || !base || isRefusal(shared)) return false;
  const sizeOf = area(base) > 0 ? area : length;
  return sizeOf(shared) > LEAST_SHARE * sizeOf(base);
}

async function shapesIn(
  project: string,
  layer: string,
  bases: readonly Shape[],
  commits: readonly number[],
): Promise<Shape[]> {
  const last = commits.length > 0 ? Math.max(...commits) : undefined;
  const box = boundsOfAll(bases.map(({ geometry }) => geometry));
  const [own, near] = await Promise.all([
    fetchByIds(
      project,
      layer,
      bases.map(({ id }) => id),
      last,
    ),
    box && last !== undefined ? fetchPage(project, layer, { box, version: last }) : undefined,
  ]);
  const successors = (near?.features ?? [])
    .filter(({ id, version }) => commits.includes(version ?? 0) && !own.some((each) => each.id === id))
    .slice(0, MOST_COMPARED)
    .filter(({ geometry }) => bases.some((base) => succeeds(geometry, base.geometry)));
  return [...own, ...successors].map(({ id, geometry }) => ({ layer, id, geometry }));
}

/** The commits behind some conflicts, and what they made of the features that `bases` holds as they were. */
export async function loadTheirs(
  project: string,
  conflicts: readonly Conflict[],
  bases: readonly Shape[],
): Promise<{ commits: CommitDetail[]; shapes: Shape[] }> {
  const numbers = [...new Set(conflicts.flatMap(({ commit }) => commit ?? []))];
  const stored = bases.filter(({ id }) => !isDraftId(id));
  const layers = [...new Set(stored.map(({ layer }) => layer))];
  const [commits, shapes] = await Promise.all([
    Promise.all(
      numbers
        .slice(0, MOST_COMMITS)
        .map((commit) => api('GET /api/projects/:project/commits/:commit', { project, commit })),
    ),
    Promise.all(
      layers.map((layer) =>
        shapesIn(
          project,
          layer,
          stored.filter((base) => base.layer === layer),
          numbers,
        ),
      ),
    ),
  ]);
  return { commits, shapes: shapes.flat() };
}
