import type { Command, Stores } from '@metes/editor';
import { counted, editingRefusal, mayManageSession } from '@metes/model';
import { activeLayer, cannotEdit, NO_LAYER } from '../requirements.ts';

/** `chosen` with the layers that must be saved along with them, and how many edits wait there. */
export function unsavedIn(
  { features, project }: Stores<'features' | 'project'>,
  chosen: readonly string[],
): { layers: string[]; count: number } {
  const session = features.session();
  const layers = session.linkedLayers(chosen, project.layers.value);
  const spans = session.fold.spans().filter((span) => span.layers.some((layer) => layers.includes(layer)));
  return { layers, count: spans.reduce((sum, { count }) => sum + count, 0) };
}

/** Whether a save would find anything to write, or to stop at. */
export function hasUnsaved(editor: Stores<'features' | 'project' | 'unfinished'>, layers: readonly string[]): boolean {
  return unsavedIn(editor, layers).count > 0 || editor.unfinished.in(layers).length > 0;
}

function discard(editor: Stores<'features' | 'host' | 'project' | 'unfinished'>, layers: readonly string[]): void {
  const session = editor.project.session.value;
  editor.unfinished.drop(layers);
  session.rollBack(layers, mayManageSession(editor.project.access.value, session.owner));
  if (unsavedIn(editor, layers).count > 0) {
    editor.host.notify(`Your edits are discarded. Only ${session.owner} can discard those of others.`, 'info');
  }
}

/** Edit mode ends only once the edits are saved or the user has agreed to lose them. */
async function stopEditing(
  editor: Stores<'features' | 'host' | 'project' | 'unfinished'>,
  chosen: readonly string[],
): Promise<void> {
  const { host, project } = editor;
  if (!(await editor.unfinished.take(chosen, 'Still editing.'))) return;
  const { layers, count } = unsavedIn(editor, chosen);
  if (count > 0) {
    const request = { layers: layers.flatMap((id) => project.layer(id) ?? []), editCount: count };
    const answer = await host.ask('saveOrDiscard', request);
    if (answer === 'discard') discard(editor, layers);
    else if (answer === null || !(await host.save(layers))) return;
  }
  project.setEditing(chosen, false);
}

/** False if the user thinks better of it. */
export async function rollBack(
  editor: Stores<'features' | 'host' | 'project' | 'unfinished'>,
  chosen: readonly string[],
): Promise<boolean> {
  const { layers, count } = unsavedIn(editor, chosen);
  const names = layers.map((id) => editor.project.layer(id)?.name ?? id).join(', ');
  const begun = editor.unfinished.in(layers).length > 0 ? ', and what you are typing or sketching,' : '';
  const message = `This discards ${counted(count, 'unsaved edit')} in ${names}${begun} for good.`;
  const agreed = await editor.host.ask('confirm', { title: 'Roll back edits?', message, action: 'Roll back' });
  if (agreed) discard(editor, layers);
  return agreed === true;
}

function nothingUnsaved(editor: Stores<'features' | 'project' | 'unfinished'>): string | null {
  const blocked = cannotEdit(editor);
  if (blocked) return blocked;
  const { id, name } = activeLayer(editor);
  return hasUnsaved(editor, [id]) ? null : `"${name}" has no unsaved edits.`;
}

/** A save of one layer is easily taken for a save of all. Null if no layer `but` these has unsaved edits. */
export function describeUnsaved(
  { features, project }: Stores<'features' | 'project'>,
  but: readonly string[],
): string | null {
  const spans = features.session().fold.spans();
  const left = project.layers.value.filter(
    ({ id }) => !but.includes(id) && spans.some(({ layers }) => layers.includes(id)),
  );
  if (left.length === 0) return null;
  const names = left.map(({ name }) => `"${name}"`).join(', ');
  return `${names} still ${left.length > 1 ? 'have' : 'has'} unsaved edits.`;
}

function nothingToSave(editor: Stores<'features' | 'project' | 'unfinished'>): string | null {
  const blocked = nothingUnsaved(editor);
  const others = blocked && describeUnsaved(editor, [editor.project.activeLayerId.value ?? '']);
  return others ? `${blocked} ${others}` : blocked;
}

export const EDIT_MODE_COMMANDS: readonly Command[] = [
  {
    id: 'toggle-editing',
    name: 'Toggle editing',
    icon: 'pencil',
    keys: ['E'],
    group: 'editing',
    blocked({ project }) {
      const layer = project.activeLayer.value;
      return layer ? (editingRefusal(project.access.value, layer)?.reason ?? null) : NO_LAYER;
    },
    active: ({ project }) => project.isEditing(project.activeLayerId.value ?? ''),
    run(editor) {
      const { id } = activeLayer(editor);
      return editor.project.isEditing(id) ? stopEditing(editor, [id]) : editor.project.setEditing([id], true);
    },
  },
  {
    id: 'save-edits',
    name: 'Save layer edits',
    icon: 'save',
    keys: ['Ctrl+S'],
    anytime: true,
    group: 'editing',
    blocked: nothingToSave,
    run: (editor) => editor.host.save(unsavedIn(editor, [activeLayer(editor).id]).layers),
  },
  {
    id: 'roll-back',
    name: 'Roll back edits',
    icon: 'rotate-ccw',
    group: 'editing',
    blocked: nothingUnsaved,
    run: (editor) => rollBack(editor, [activeLayer(editor).id]),
  },
];
