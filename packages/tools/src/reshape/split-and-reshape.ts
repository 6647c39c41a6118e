import type { Stores } from '@metes/editor';
import { type Command, type Editor, type Propose, placeIn, type Tool, toolCommand } from '@metes/editor';
import { holdsSeveralParts } from '@metes/edits/feature-changes';
import type { Proposal } from '@metes/edits/proposal';
import type { Intent } from '@metes/edits/tools/intent';
import { point } from '@metes/geometry';
import type { Edit, Feature } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { toleranceIn } from '../layer-units.ts';
import { activeLayer, cannotEdit, cannotReshape, holds, holdsKinds } from '../requirements.ts';
import { strokeGesture, strokeIntent } from './editing-gestures.ts';

/** The pieces of a selected feature are selected too, so that the next cut reaches them all. */
async function applyCut({ edits, selection }: Stores<'edits' | 'selection'>, propose: Propose): Promise<Edit | null> {
  const edit = await edits.apply(propose);
  const pieces = edit?.changes.filter(({ op }) => op === 'insert') ?? [];
  if (pieces.length > 0 && selection.ids(pieces[0].layer).length > 0)
    selection.select(
      pieces[0].layer,
      pieces.map(({ id }) => id),
      'add',
    );
  return edit;
}

function cutting(editor: Editor, tool: 'splitFeatures' | 'splitParts'): Tool {
  const intent = (blade: string, targets: readonly Feature[]): Intent => {
    const layer = activeLayer(editor);
    return editor.edits.intent(tool, layer, targets, { blade, boundaryTolerance: toleranceIn(editor, layer) });
  };
  return strokeGesture(editor, {
    kind: 'line',
    prompt: holds(activeLayer(editor), 'line')
      ? 'Draw a line across what is to be split, or click a vertex of a line.'
      : 'Draw a line across what is to be split.',
    intent,
    apply: (proposal) => applyCut(editor, proposal),
    takesPoint(placed, _, finishing) {
      if (!finishing && placed.snap !== 'vertex') return false;
      const layer = activeLayer(editor);
      const blade = point(placeIn(editor, layer, placed));
      const proposal = (): Proposal | Refusal => editor.edits.proposal(strokeIntent(editor, intent, blade));
      if (!holds(layer, 'line') || isRefusal(proposal())) return false;
      editor.tasks.run(() => applyCut(editor, proposal));
      return true;
    },
  });
}

const shared = { group: 'reshape', relevant: holdsKinds('line', 'polygon') } as const;

export const SPLIT_AND_RESHAPE_COMMANDS: readonly Command[] = [
  toolCommand({
    ...shared,
    id: 'split-features',
    name: 'Split features',
    icon: 'scissors-line-dashed',
    keys: ['K'],
    blocked: (editor) => cannotReshape(editor) ?? cannotEdit(editor, 'insert'),
    start: (editor) => cutting(editor, 'splitFeatures'),
  }),
  toolCommand({
    ...shared,
    id: 'split-parts',
    name: 'Split parts',
    icon: 'square-split-horizontal',
    blocked: (editor) =>
      cannotReshape(editor) ??
      (holdsSeveralParts(activeLayer(editor))
        ? null
        : refuse('single_part_layer.split', { layer: activeLayer(editor).name }).reason),
    start: (editor) => cutting(editor, 'splitParts'),
  }),
  toolCommand({
    ...shared,
    id: 'reshape',
    name: 'Reshape features',
    keywords: 'extend linestring geometries',
    icon: 'pen-tool',
    keys: ['Shift+K'],
    blocked: cannotReshape,
    start: (editor) =>
      strokeGesture(editor, {
        kind: 'line',
        prompt: 'Draw the new stretch across an outline, or on from the end of a line.',
        interpolates: true,
        intent(line, targets) {
          const layer = activeLayer(editor);
          return editor.edits.intent('reshape', layer, targets, {
            line,
            extendOne: true,
            boundaryTolerance: toleranceIn(editor, layer),
          });
        },
      }),
  }),
];
