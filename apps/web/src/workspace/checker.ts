import { type Box, bounds, growBox } from '@metes/geometry';
import { type FeatureRef, transformBox } from '@metes/model';
import type { Breach } from '@metes/rules/breach';
import { Checker } from '@metes/tools';
import { featureName } from './feature-name.ts';
import { perWorkspace, type Workspace } from './workspace.ts';

export const CHECKS_PANEL = 'check-geometries';

export const checkerOf = perWorkspace(({ editor }) => new Checker(editor));

export function nameIn({ editor }: Workspace, feature: FeatureRef): string {
  return featureName(editor.project.layer(feature.layer), editor.features.get(feature) ?? feature);
}

export function zoomToBreach({ editor: { project }, camera }: Workspace, { layer: id, shape }: Breach): void {
  const layer = project.layer(id);
  if (!layer) return;
  const own = bounds(shape) as Box;
  const least = project.crs(layer.crs ?? '').geographic ? 5e-5 : 5;
  const margin = Math.max((own[2] - own[0]) / 2, (own[3] - own[1]) / 2, least);
  const box = transformBox(growBox(own, margin), project.toMap(layer));
  project.setVisible(layer.id, true);
  if (box) camera.fit(box);
}
