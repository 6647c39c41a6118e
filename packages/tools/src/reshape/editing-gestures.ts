import {
  type Editor,
  type Overlay,
  PathGesture,
  type PathOptions,
  type Pointer,
  type Tool,
  withAreas,
} from '@metes/editor';
import type { Proposal } from '@metes/edits/proposal';
import { ledAlong } from '@metes/edits/tolerance';
import { bounds, type Geometry, isRefusal, type Refusal, refuse } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { loadBox } from '../layer-reading.ts';
import { toleranceIn } from '../layer-units.ts';
import { activeLayer } from '../requirements.ts';
import { targetsNear } from '../targets.ts';

interface Stroke extends Omit<PathOptions, 'preview' | 'done'> {
  propose(layer: Layer, targets: readonly Feature[], stroke: Geometry): Proposal | Refusal;
  /** By default it applies the proposal. */
  apply?(propose: () => Proposal | Refusal): Promise<unknown>;
}

/** Gives `propose` the features under a stroke, and the stroke exactly on their outlines where it comes within the tolerance. */
export function proposeWithStroke(editor: Editor, propose: Stroke['propose'], stroke: Geometry): Proposal | Refusal {
  const layer = activeLayer(editor);
  const targets = targetsNear(editor, stroke);
  const outlines = targets.map(({ geometry }) => geometry);
  return propose(layer, targets, ledAlong(stroke, outlines, toleranceIn(editor, layer)));
}

/** A sketch that changes the features under it. */
export function strokeGesture(editor: Editor, { propose, apply, ...options }: Stroke): PathGesture {
  const proposal = (stroke: Geometry): Proposal | Refusal => {
    const layer = activeLayer(editor);
    const result = proposeWithStroke(editor, propose, stroke);
    const limited = isRefusal(result) && editor.selection.ids(layer.id).length > 0;
    return limited ? refuse(result.code, `${result.reason} Only selected features are changed.`) : result;
  };
  return new PathGesture(editor, {
    ...options,
    preview: (stroke) => withAreas(editor, editor.edits.preview(proposal(stroke))),
    async done(stroke) {
      // The stroke may cross ground that has left the view since.
      await loadBox(editor, activeLayer(editor), bounds(stroke));
      return apply ? apply(() => proposal(stroke)) : editor.edits.apply(() => proposal(stroke));
    },
  });
}

/** One click makes the edit, and the pointer shows beforehand what it would. */
export function clickGesture(
  editor: Editor,
  prompt: string,
  propose: (pointer: Pointer) => Proposal | Refusal,
  show: (proposal: Proposal, pointer: Pointer) => Overlay[] = (proposal) => editor.edits.preview(proposal),
): Tool {
  return {
    hint: () => prompt,
    overlays() {
      const pointer = editor.input.cursor.value;
      const proposal = pointer && propose(pointer);
      return proposal && !isRefusal(proposal) ? show(proposal, pointer) : [];
    },
    click(pointer) {
      if (pointer.clicks < 2) editor.tasks.run(() => editor.edits.apply(() => propose(pointer)));
    },
  };
}
