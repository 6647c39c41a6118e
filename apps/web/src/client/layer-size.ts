import type { LayerSize } from '@metes/editor';
import { api } from './http.ts';

export async function fetchLayerSize(project: string, layer: string): Promise<LayerSize> {
  const [{ featureCount, extent }, { maxEdits }] = await Promise.all([
    api('GET /api/projects/:project/layers/:layer', { project, layer }),
    api('GET /api/limits'),
  ]);
  return { featureCount, extent, maxEdits };
}
