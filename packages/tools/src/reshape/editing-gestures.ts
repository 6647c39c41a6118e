import type { Stores } from '@metes/editor';
import {
  type Editor,
  type Overlay,
  PathGesture,
  type PathOptions,
  type Pointer,
  type Propose,
  type Tool,
  type Wish,
  withAreas,
} from '@metes/editor';
import type { Proposal } from '@metes/edits/proposal';
import type { Intent } from '@metes/edits/tools/intent';
import { bounds, formatWkt, type Geometry } from '@metes/geometry';
import type { Feature } from '@metes/model';
import { isRefusal, type Refusal, refusalWith } from '@metes/refusals';
import { activeLayer } from '../requirements.ts';
import { targetsNear } from '../targets.ts';

interface Stroke extends Omit<PathOptions, 'preview' | 'done'> {
  /** `targets` are the features that it may be meant for. */
  intent(stroke: string, targets: readonly Feature[]): Intent;
  /** By default it applies the edit. */
  apply?(propose: Propose): Promise<unknown>;
}

export function strokeIntent(
  editor: Stores<'features' | 'project' | 'selection'>,
  intent: Stroke['intent'],
  stroke: Geometry,
): Intent {
  return intent(formatWkt(stroke), targetsNear(editor, stroke));
}

/** A sketch that changes the features under it. */
export function strokeGesture(editor: Editor, { intent, apply, ...options }: Stroke): PathGesture {
  const { edits, reader, selection } = editor;
  const layer = activeLayer(editor);
  const proposal = (stroke: Geometry): Proposal | Refusal => {
    const result = edits.proposal(strokeIntent(editor, intent, stroke));
    const limited = isRefusal(result) && selection.ids(layer.id).length > 0;
    return limited ? refusalWith(result, 'Only selected features are changed.') : result;
  };
  return new PathGesture(editor, {
    ...options,
    preview: (stroke) => withAreas(editor, edits.preview(proposal(stroke))),
    async done(stroke) {
      // The stroke may cross ground that has left the view since.
      const box = bounds(stroke);
      await reader.load(box ? [{ layer: layer.id, box }] : []);
      return apply ? apply(() => proposal(stroke)) : edits.apply(() => proposal(stroke));
    },
  });
}

/** One click makes the edit, and the pointer shows beforehand what it would. */
export function clickGesture(
  editor: Stores<'edits' | 'input' | 'tasks'>,
  prompt: string,
  propose: (pointer: Pointer) => NonNullable<Wish>,
  show: (proposal: Proposal, pointer: Pointer) => Overlay[] = (proposal) => editor.edits.preview(proposal),
): Tool {
  return {
    hint: () => prompt,
    overlays() {
      const pointer = editor.input.cursor.value;
      const proposal = pointer && editor.edits.proposal(propose(pointer));
      return proposal && !isRefusal(proposal) ? show(proposal, pointer) : [];
    },
    click(pointer) {
      if (pointer.clicks < 2) editor.tasks.run(() => editor.edits.apply(() => propose(pointer)));
    },
  };
}
