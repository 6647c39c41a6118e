import type { WireFeature } from '@metes/api/features';
import type { FeaturePage, PageRequest } from '@metes/editor';
import { type Box, type Geometry, parseWkt } from '@metes/geometry';
import type { Feature, FeatureId } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { api } from './http.ts';

const PAGE_SIZE = 10_000;

export interface LayerAddress {
  readonly project: string;
  readonly layer: string;
}

/** The page always asks for WKT, which alone keeps arcs and M. */
export function readGeometry(wkt: unknown): Geometry | null {
  const geometry = typeof wkt === 'string' ? parseWkt(wkt) : null;
  return isRefusal(geometry) ? null : geometry;
}

export function readFeature({ id, version, geometry, properties }: WireFeature): Feature {
  return { id, version, geometry: readGeometry(geometry), properties };
}

/** With `version`, as that commit left them. */
export async function fetchPage(
  project: string,
  layer: string,
  { limit = PAGE_SIZE, box, cursor, version }: Partial<PageRequest> & { readonly version?: number },
  signal?: AbortSignal,
): Promise<FeaturePage> {
  const query = { geometry: 'wkt', limit, bbox: box, cursor, version } as const;
  const page = await api('GET /api/projects/:project/layers/:layer/features', { project, layer, query, signal });
  return { features: page.features.map(readFeature), next: page.next };
}

/** `box` is in the layer's CRS. With `most` or more features in it, the answer is not complete. */
export async function fetchBox(
  project: string,
  layer: string,
  box: Box,
  most: number,
): Promise<{ features: Feature[]; complete: boolean }> {
  const features: Feature[] = [];
  for (let cursor: string | undefined; features.length < most; ) {
    const page = await fetchPage(project, layer, { box, cursor });
    features.push(...page.features);
    if (!page.next) return { features, complete: true };
    cursor = page.next;
  }
  return { features, complete: false };
}

/** Of the features whose bounds meet a box in the layer's CRS, up to `limit`. */
export async function countInBox(project: string, layer: string, box: Box, limit: number): Promise<number> {
  const body = { bbox: box, limit };
  const { count } = await api('POST /api/projects/:project/layers/:layer/overview/count', { project, layer, body });
  return count;
}

/** As they are now, or as commit `version` left them. Those that do not exist are left out. */
export async function fetchByIds(
  project: string,
  layer: string,
  ids: readonly FeatureId[],
  version?: number,
): Promise<Feature[]> {
  const features: Feature[] = [];
  for (let at = 0; at < ids.length; at += PAGE_SIZE) {
    let cursor: string | undefined;
    do {
      const page = await api('POST /api/projects/:project/layers/:layer/features/read', {
        project,
        layer,
        body: { ids: ids.slice(at, at + PAGE_SIZE), version, geometry: 'wkt', cursor },
      });
      features.push(...page.features.map(readFeature));
      cursor = page.next;
    } while (cursor);
  }
  return features;
}
