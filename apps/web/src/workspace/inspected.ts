import type { Stores } from '@metes/editor';
import type { Feature, Layer } from '@metes/model';
import { signal } from '@preact/signals';

/** Which of the selected features it is, counted from 0. */
export const inspectedIndex = signal(0);

/** The one of the selected features that the inspector shows. */
export function inspected({
  project,
  selection,
  features,
}: Stores<'features' | 'project' | 'selection'>): { layer: Layer; feature: Feature } | null {
  const layer = project.activeLayer.value;
  const ids = layer ? selection.ids(layer.id) : [];
  const feature = layer && features.of(layer.id).get(ids[inspectedIndex.value] ?? ids[0]);
  return layer && feature ? { layer, feature } : null;
}
