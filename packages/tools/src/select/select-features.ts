import type { Stores } from '@metes/editor';
import {
  BoxGesture,
  type Command,
  type Editor,
  LassoGesture,
  type Modifiers,
  type Pointer,
  type SelectionMode,
  selectAt,
  type Tool,
  toolCommand,
} from '@metes/editor';
import { bounds, boxPolygon, type Geometry, intersects } from '@metes/geometry';
import { type Feature, isHiddenByStyle } from '@metes/model';
import { activeLayer, hasGeometry } from '../requirements.ts';

/** For selecting by area. */
export function selectionMode({ shift, ctrl }: Modifiers): SelectionMode {
  if (shift) return ctrl ? 'intersect' : 'add';
  return ctrl ? 'remove' : 'replace';
}

/** The features of the active layer that are drawn in an area of the map. */
export async function featuresMeeting(
  editor: Stores<'features' | 'host' | 'project'>,
  mapArea: Geometry,
): Promise<Feature[]> {
  const layer = activeLayer(editor);
  const box = bounds(mapArea);
  if (!box) return [];
  const store = editor.features.of(layer.id);
  await editor.host.ensureLoaded([layer.id], box);
  return store.inMapBox(box).filter((feature) => {
    const geometry = store.mapGeometry(feature);
    return geometry && !isHiddenByStyle(layer.style, feature.properties) && intersects(geometry, mapArea);
  });
}

function selectIn(editor: Editor, mapArea: Geometry, held: Modifiers | null): void {
  const layer = activeLayer(editor).id;
  const mode = selectionMode(held ?? editor.placing.pointer.value);
  const select = async (): Promise<void> => {
    const ids = (await featuresMeeting(editor, mapArea)).map(({ id }) => id);
    editor.selection.select(layer, ids, mode);
  };
  editor.tasks.run(() => editor.selection.load(select));
}

function byBox(editor: Editor): Tool {
  const box = new BoxGesture();
  return {
    hint: () => 'Click a feature or drag a box. Shift adds, Ctrl removes. The middle button drags the map.',
    cursor: () => 'default',
    overlays: () => box.overlays(),
    click: (pointer) => selectAt(editor, pointer),
    grab: (pointer) => box.grab(pointer, (area, end) => selectIn(editor, boxPolygon(area), end)),
  };
}

function byFreehand(editor: Editor): Tool {
  const lasso = new LassoGesture(editor, (area, pointer) => selectIn(editor, area, pointer));
  const add = ({ position }: Pointer): void => {
    lasso.corners.value = [...lasso.corners.value, position];
  };
  return {
    hint: () => 'Drag around the features. Shift adds, Ctrl removes. The middle button drags the map.',
    overlays: () => lasso.overlays(),
    click: (pointer) => selectAt(editor, pointer),
    grab: (from) => ({
      move(to) {
        if (lasso.corners.value.length === 0) add(from);
        add(to);
      },
      drop: (to) => lasso.finish(to),
      abandon: () => lasso.cancel(),
    }),
  };
}

const shared = { group: 'select', relevant: hasGeometry } as const;

export const SELECT_COMMANDS: readonly Command[] = [
  toolCommand({
    ...shared,
    id: 'select',
    name: 'Select features',
    keywords: 'by area or single click rectangle box',
    icon: 'square-dashed-mouse-pointer',
    keys: ['Q'],
    start: byBox,
  }),
  toolCommand({
    ...shared,
    id: 'select-polygon',
    name: 'Select features by polygon',
    icon: 'lasso-select',
    start: (editor) => new LassoGesture(editor, (area, pointer) => selectIn(editor, area, pointer)),
  }),
  toolCommand({
    ...shared,
    id: 'select-freehand',
    name: 'Select features by freehand',
    icon: 'lasso',
    start: byFreehand,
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
