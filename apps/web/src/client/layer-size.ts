import type { CommitLimits } from '@metes/api/commits';
import type { LayerDetail } from '@metes/api/layers';
import type { LayerSize } from '@metes/editor';
import { layerUrl } from './features.ts';
import { api } from './http.ts';

export async function fetchLayerSize(project: string, layer: string): Promise<LayerSize> {
  const [{ featureCount, extent }, { maxEdits }] = await Promise.all([
    api<LayerDetail>('GET', layerUrl(project, layer)),
    api<CommitLimits>('GET', '/api/limits'),
  ]);
  return { featureCount, extent, maxEdits };
}
