import type { Stores } from '@metes/editor';
import { type Carried, type Placed, type Pointer, pickFeature, type Wish } from '@metes/editor';
import type { Feature } from '@metes/model';
import { activeLayer } from '../requirements.ts';
import { currentFeatures } from '../targets.ts';

/** A preview of more would not keep up with the pointer. */
const MOST_PREVIEWED = 500;

/** The selection, or else the feature under the pointer. A drag that starts beside the features moves the map. */
export function featuresToCarry(
  editor: Stores<'features' | 'project' | 'selection'>,
  pointer: Pointer,
  origin: Placed,
  dragging: boolean,
): Feature[] {
  const layer = activeLayer(editor);
  const selected = editor.selection.features(layer.id).filter(({ geometry }) => geometry?.parts.length);
  const under =
    pickFeature(editor, [layer], pointer) ?? pickFeature(editor, [layer], { ...pointer, position: origin.map });
  if (selected.length > 0) return dragging && !under ? [] : selected;
  return under ? [under.feature] : [];
}

/** The preview and the drop of what is carried, both by `propose`. */
export function carrying(
  editor: Stores<'edits' | 'features' | 'placing' | 'project'>,
  features: readonly Feature[],
  propose: (features: readonly Feature[], to: Placed, pointer: Pointer) => Wish,
): Pick<Carried, 'preview' | 'drop'> {
  const layer = activeLayer(editor);
  return {
    preview: (to) => editor.edits.preview(propose(features.slice(0, MOST_PREVIEWED), to, editor.placing.pointer.value)),
    drop: (to, pointer) => editor.edits.apply(() => propose(currentFeatures(editor, layer, features), to, pointer)),
  };
}
