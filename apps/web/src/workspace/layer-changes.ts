import type { LayerPatch } from '@metes/api/layers';
import type { ProjectPatch } from '@metes/api/projects';
import { api } from '../client/http.ts';
import type { Workspace } from './workspace.ts';

export async function patchProject(workspace: Workspace, patch: ProjectPatch): Promise<void> {
  await api('PATCH /api/projects/:project', { project: workspace.id, body: patch });
  await workspace.refresh();
}

export async function patchLayer(workspace: Workspace, layer: string, patch: LayerPatch): Promise<void> {
  await api('PATCH /api/projects/:project/layers/:layer', { project: workspace.id, layer, body: patch });
  await workspace.refresh();
}

/** `to` counts from the top. */
export function moveLayer(workspace: Workspace, layer: string, to: number): Promise<void> {
  const others = workspace.editor.project.layers.value.map(({ id }) => id).filter((id) => id !== layer);
  return patchProject(workspace, { layerOrder: others.toSpliced(to, 0, layer) });
}
