import type { CommitLimits } from '@metes/api/commits';
import type { FeatureCollection } from '@metes/api/features';
import type { LayerDetail } from '@metes/api/layers';
import type { FeaturePage, LayerSize, PageRequest } from '@metes/editor';
import { layerUrl, readFeature } from './features.ts';
import { api } from './http.ts';

export async function fetchLayerSize(project: string, layer: string): Promise<LayerSize> {
  const [{ featureCount, extent }, { maxEdits }] = await Promise.all([
    api<LayerDetail>('GET', layerUrl(project, layer)),
    api<CommitLimits>('GET', '/api/limits'),
  ]);
  return { featureCount, extent, maxEdits };
}

export async function fetchPage(
  project: string,
  layer: string,
  { limit, box, cursor }: PageRequest,
): Promise<FeaturePage> {
  const query = new URLSearchParams({ geometry: 'wkt', limit: String(limit) });
  if (box) query.set('bbox', box.join());
  if (cursor !== undefined) query.set('cursor', cursor);
  const { features, next } = await api<FeatureCollection>('GET', `${layerUrl(project, layer)}/features?${query}`);
  return { features: features.map(readFeature), next };
}
