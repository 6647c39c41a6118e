import type { Editor } from '@metes/editor';
import { isRefusal, type Kind, kindOf, parseTypeName } from '@metes/geometry';
import { type Capability, capabilityRefusal, editingRefusal, isDraftId, type Layer } from '@metes/model';

export const NO_LAYER = 'Choose a layer first.';

/** For use once a command is known not to be blocked. */
export function activeLayer({ project }: Editor): Layer {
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

export function hasGeometry({ project }: Editor): boolean {
  return holds(project.activeLayer.value, 'point', 'line', 'polygon');
}

/** Why the active layer cannot be edited now in each of these ways, or null if it can. */
export function cannotEdit({ project }: Editor, ...capabilities: readonly Capability[]): string | null {
  const layer = project.activeLayer.value;
  const role = project.role.value;
  if (!layer) return NO_LAYER;
  const refusals = [editingRefusal(role, layer), ...capabilities.map((each) => capabilityRefusal(role, layer, each))];
  const reason = refusals.find((refusal) => refusal !== null)?.reason;
  return reason ?? (project.isEditing(layer.id) ? null : `Toggle editing on "${layer.name}" first (E).`);
}

/** Like `cannotEdit`, for a command that acts on the selection. Whoever may add a feature may change it until it is saved. */
export function cannotEditSelection(editor: Editor, capability: Capability): string | null {
  const ids = editor.selection.ids(editor.project.activeLayerId.value ?? '');
  const onlyNew = ids.length > 0 && ids.every(isDraftId);
  return cannotEdit(editor, onlyNew ? 'insert' : capability) ?? (ids.length > 0 ? null : 'Select a feature first.');
}

/** Like `cannotEdit`, for a tool that changes whichever feature is clicked. One who only adds can reshape new ones. */
export function cannotReshape(editor: Editor): string | null {
  const blocked = cannotEdit(editor, 'updateGeometry');
  if (!blocked || cannotEdit(editor, 'insert')) return blocked;
  return editor.features
    .session()
    .drafts(activeLayer(editor).id)
    .some(({ id }) => isDraftId(id))
    ? null
    : blocked;
}

export function holdsKinds(...kinds: readonly Kind[]): (editor: Editor) => boolean {
  return ({ project }) => holds(project.activeLayer.value, ...kinds);
}
