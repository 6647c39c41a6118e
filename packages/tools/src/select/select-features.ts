import {
  BoxGesture,
  type Command,
  type Editor,
  type Modifiers,
  type SelectionMode,
  selectAt,
  toolCommand,
} from '@metes/editor';
import { type Box, intersectsBox } from '@metes/geometry';
import { isHiddenByStyle } from '@metes/model';
import { activeLayer, hasGeometry } from '../requirements.ts';

/** For selecting by area. */
export function selectionMode({ shift, ctrl }: Modifiers): SelectionMode {
  if (shift) return ctrl ? 'intersect' : 'add';
  return ctrl ? 'remove' : 'replace';
}

async function selectInBox(editor: Editor, box: Box, mode: SelectionMode): Promise<void> {
  const layer = activeLayer(editor);
  const store = editor.features.of(layer.id);
  await editor.host.ensureLoaded([layer.id], box);
  const inside = store.inMapBox(box).filter((feature) => {
    const geometry = store.mapGeometry(feature);
    return geometry && !isHiddenByStyle(layer.style, feature.properties) && intersectsBox(geometry, box);
  });
  editor.selection.select(
    layer.id,
    inside.map(({ id }) => id),
    mode,
  );
}

export const SELECT_COMMANDS: readonly Command[] = [
  toolCommand({
    id: 'select',
    name: 'Select features',
    icon: 'square-dashed-mouse-pointer',
    keys: ['Q'],
    group: 'select',
    relevant: hasGeometry,
    start(editor) {
      const box = new BoxGesture();
      return {
        hint: () => 'Click a feature or drag a box. Shift adds, Ctrl removes. The middle button drags the map.',
        cursor: () => 'default',
        overlays: () => box.overlays(),
        click: (pointer) => selectAt(editor, pointer),
        grab: (pointer) =>
          box.grab(pointer, (area, end) => editor.tasks.run(() => selectInBox(editor, area, selectionMode(end)))),
      };
    },
  }),
  {
    id: 'deselect',
    name: 'Deselect features from all layers',
    icon: 'square-dashed',
    keys: ['Ctrl+Shift+A', 'Shift+Q'],
    group: 'select',
    blocked: ({ selection }) => (selection.layerIds().length > 0 ? null : 'Nothing is selected.'),
    run: ({ selection }) => selection.clear(),
  },
];
