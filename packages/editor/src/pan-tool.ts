import { toolCommand } from './command.ts';
import type { Stores } from './editor.ts';
import { pickFeature } from './features/pick.ts';
import type { Pointer } from './input/events.ts';

/** Selects the feature of the active layer under the pointer. Shift or Ctrl adds it, or takes it out. */
export function selectAt(editor: Stores<'features' | 'project' | 'selection'>, pointer: Pointer): void {
  const layer = editor.project.activeLayer.value;
  if (!layer) return;
  const picked = pickFeature(editor, [layer], pointer);
  const mode = pointer.shift || pointer.ctrl ? 'toggle' : 'replace';
  editor.selection.select(layer.id, picked ? [picked.feature.id] : [], mode);
}

/** The tool that the editor rests in. */
export const panTool = toolCommand({
  id: 'pan',
  name: 'Pan map',
  icon: 'hand',
  keys: ['H'],
  group: 'select',
  keepsSelection: true,
  start: (editor) => ({
    hint() {
      const layer = editor.project.activeLayer.value;
      return `Drag to move the map.${layer?.crs ? ` Click a feature of ${layer.name} to select it.` : ''}`;
    },
    cursor: () => 'grab',
    click: (pointer) => selectAt(editor, pointer),
  }),
});
