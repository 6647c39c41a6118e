import type { CommitDetail, Conflict } from '@metes/api/commits';
import { area, bounds, boundsOfAll, type Geometry, intersection, intersects, length } from '@metes/geometry';
import { type FeatureRef, featureKey, isDraftId } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { fetchByIds, fetchPage } from '../../client/features.ts';
import { api } from '../../client/http.ts';
import type { Workspace } from '../../workspace/workspace.ts';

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

/** The saved features that a commit after `since` has changed, and that meet one of the shapes. */
export function newerAround(
  { editor }: Workspace,
  shapes: readonly Shape[],
  since: number,
): (Shape & { version: number })[] {
  const found = shapes.flatMap(({ layer, geometry }) => {
    const box = geometry && bounds(geometry);
    const near = box ? editor.features.of(layer).storedInLayerBox(box) : [];
    return near.flatMap(({ id, version, geometry: own }) =>
      version !== null && version > since && own && geometry && intersects(own, geometry)
        ? { layer, id, version, geometry: own }
        : [],
    );
  });
  return [...new Map(found.map((each) => [featureKey(each.layer, each.id), each])).values()];
}

/** The commits behind some conflicts, and what they made of the features that `bases` holds as they were. */
export async function loadTheirs(
  project: string,
  conflicts: readonly Conflict[],
  bases: readonly Shape[],
  newer: ReturnType<typeof newerAround>,
): Promise<{ commits: CommitDetail[]; shapes: Shape[] }> {
  const numbers = [
    ...new Set([...conflicts.flatMap(({ commit }) => commit ?? []), ...newer.map(({ version }) => version)]),
  ];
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
  return {
    commits,
    shapes: [...new Map([...shapes.flat(), ...newer].map((each) => [featureKey(each.layer, each.id), each])).values()],
  };
}
