import type { Editor, Stores } from '@metes/editor';
import { type Kind, kindOf, parseTypeName } from '@metes/geometry';
import {
  type Capability,
  capabilityRefusal,
  editingRefusal,
  type FeatureId,
  type Layer,
  mayReshape,
} from '@metes/model';
import { isRefusal } from '@metes/refusals';

export const NO_LAYER = 'Choose a layer first.';

/** For use once a command is known not to be blocked. */
export function activeLayer({ project }: Stores<'project'>): Layer {
  const layer = project.activeLayer.value;
  if (!layer) throw new Error(NO_LAYER);
  return layer;
}

/** A layer of mixed types holds every kind; a plain table holds none. */
export function holds(layer: Layer | null, ...kinds: readonly Kind[]): boolean {
  const name = layer?.geometryType ? parseTypeName(layer.geometryType) : null;
  if (!name || isRefusal(name)) return false;
  const kind = kindOf(name.type);
  return kind === null || kinds.includes(kind);
}

export function hasGeometry({ project }: Stores<'project'>): boolean {
  return holds(project.activeLayer.value, 'point', 'line', 'polygon');
}

/** Why this cannot be done now to the features `ids` of the active layer, or to its stored ones. Null if it can. */
export function cannotEdit(
  { project }: Stores<'project'>,
  capability?: Capability,
  ids?: readonly FeatureId[],
): string | null {
  const layer = project.activeLayer.value;
  if (!layer) return NO_LAYER;
  const access = project.access.value;
  const refusal = capability ? capabilityRefusal(access, layer, capability, ids) : editingRefusal(access, layer);
  return refusal?.reason ?? (project.isEditing(layer.id) ? null : `Toggle editing on "${layer.name}" first (E).`);
}

/** Like `cannotEdit`, for a command that acts on the selection. */
export function cannotEditSelection(editor: Stores<'project' | 'selection'>, capability: Capability): string | null {
  const ids = editor.selection.ids(editor.project.activeLayerId.value ?? '');
  return cannotEdit(editor, capability, ids) ?? lacksSelection(editor);
}

export function lacksSelection({ project, selection }: Stores<'project' | 'selection'>): string | null {
  const layer = project.activeLayerId.value;
  if (!layer) return NO_LAYER;
  if (selection.isLoading) return 'The selection is still loading. Try again in a moment.';
  return selection.ids(layer).length > 0 ? null : 'Select a feature first.';
}

/** Like `cannotEdit`, for a tool that changes whichever feature is clicked. It is enough that it may change one. */
export function cannotReshape(editor: Stores<'project' | 'features'>): string | null {
  const blocked = cannotEdit(editor, 'updateGeometry');
  if (!blocked || cannotEdit(editor)) return blocked;
  const layer = activeLayer(editor);
  const drafts = editor.features.session().drafts(layer.id);
  return drafts.some(({ id }) => mayReshape(editor.project.access.value, layer, id)) ? null : blocked;
}

export function holdsKinds(...kinds: readonly Kind[]): (editor: Editor) => boolean {
  return ({ project }) => holds(project.activeLayer.value, ...kinds);
}
