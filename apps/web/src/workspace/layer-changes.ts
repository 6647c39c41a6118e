import type { FieldPatch, LayerPatch } from '@metes/api/layers';
import type { ProjectPatch } from '@metes/api/projects';
import type { Field, Layer, SettingChoice } from '@metes/model';
import { api } from '../client/http.ts';
import { askingOnConflict } from './setting-conflicts.tsx';
import type { Workspace } from './workspace.ts';

/*
 * Each names what the user saw, which is the page's present state unless a dialog gives the one that it opened with.
 * Each is false if it would have overwritten a teammate's change, and the user has cancelled.
 */

async function change(workspace: Workspace, send: (choices: SettingChoice[]) => Promise<unknown>): Promise<boolean> {
  const isDone = await askingOnConflict(send);
  await workspace.refresh();
  return isDone;
}

export function patchProject(
  workspace: Workspace,
  patch: ProjectPatch,
  seen = workspace.info.peek(),
): Promise<boolean> {
  const { name, crs, settings, automaticTransactionGroup, layers } = seen;
  const base = { name, crs, settings, automaticTransactionGroup, layerOrder: layers.map(({ id }) => id) };
  return change(workspace, (choices) =>
    api('PATCH /api/projects/:project', { project: workspace.id, body: { ...patch, base, choices } }),
  );
}

export function patchLayer(workspace: Workspace, seen: Layer, patch: LayerPatch): Promise<boolean> {
  const spokenOf = Object.entries(seen).filter(([key]) => Object.hasOwn(patch, key));
  const base = { ...Object.fromEntries(spokenOf), identity: seen.identity, renames: seen.renames };
  const address = { project: workspace.id, layer: seen.id };
  return change(workspace, (choices) =>
    api('PATCH /api/projects/:project/layers/:layer', { ...address, body: { ...patch, base, choices } }),
  );
}

export function patchField(workspace: Workspace, layer: Layer, seen: Field, patch: FieldPatch): Promise<boolean> {
  const spokenOf = Object.entries(seen).filter(([key]) => Object.hasOwn(patch, key));
  const base = { ...Object.fromEntries(spokenOf), identity: layer.identity, renames: layer.renames ?? [] };
  const address = { project: workspace.id, layer: layer.id, field: seen.name };
  return change(workspace, (choices) =>
    api('PATCH /api/projects/:project/layers/:layer/fields/:field', { ...address, body: { ...patch, base, choices } }),
  );
}

/** `to` counts from the top. */
export async function moveLayer(workspace: Workspace, layer: string, to: number): Promise<void> {
  const others = workspace.editor.project.layers.value.map(({ id }) => id).filter((id) => id !== layer);
  await patchProject(workspace, { layerOrder: others.toSpliced(to, 0, layer) });
}
