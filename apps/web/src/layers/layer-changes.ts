import type { LayerPatch } from '@metes/api/layers';
import type { ProjectPatch } from '@metes/api/projects';
import { hasRole, type Role } from '@metes/model';
import { NO_LAYER } from '@metes/tools';
import { layerUrl, projectUrl } from '../server/features.ts';
import { api } from '../server/http.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Why the user may not, as a command's `blocked` gives it. */
export function lacksRole({ editor }: Workspace, least: Role): string | null {
  return hasRole(editor.project.role.value, least) ? null : `This takes the role ${least} in this project.`;
}

export function lacksLayer({ editor }: Workspace): string | null {
  return editor.project.activeLayer.value ? null : NO_LAYER;
}

export async function patchProject(workspace: Workspace, patch: ProjectPatch): Promise<void> {
  await api('PATCH', projectUrl(workspace.id), patch);
  await workspace.refresh();
}

export async function patchLayer(workspace: Workspace, layer: string, patch: LayerPatch): Promise<void> {
  await api('PATCH', layerUrl(workspace.id, layer), patch);
  await workspace.refresh();
}

/** `to` counts from the top. */
export function moveLayer(workspace: Workspace, layer: string, to: number): Promise<void> {
  const others = workspace.editor.project.layers.value.map(({ id }) => id).filter((id) => id !== layer);
  return patchProject(workspace, { layerOrder: others.toSpliced(to, 0, layer) });
}
