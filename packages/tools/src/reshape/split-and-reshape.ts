import { type Command, type Editor, type Propose, placeIn, type Tool, toolCommand } from '@metes/editor';
import { proposeSplit, proposeSplitParts } from '@metes/edits/cut-features';
import { holdsSeveralParts, singlePartRefusal } from '@metes/edits/feature-changes';
import type { Proposal } from '@metes/edits/proposal';
import { proposeReshape } from '@metes/edits/reshape-features';
import { isRefusal, point, type Refusal, withLayout } from '@metes/geometry';
import type { Edit } from '@metes/model';
import { activeLayer, cannotEdit, cannotReshape, holds, holdsKinds } from '../requirements.ts';
import { proposeWithStroke, strokeGesture } from './editing-gestures.ts';

/** The pieces of a selected feature are selected too, so that the next cut reaches them all. */
async function applyCut({ edits, selection }: Editor, propose: Propose): Promise<Edit | null> {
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

function cutting(editor: Editor, propose: typeof proposeSplit): Tool {
  return strokeGesture(editor, {
    kind: 'line',
    prompt: holds(activeLayer(editor), 'line')
      ? 'Draw a line across what is to be split, or click a vertex of a line.'
      : 'Draw a line across what is to be split.',
    propose: (layer, targets, blade) => propose(layer, targets, withLayout(blade, 'XY')),
    apply: (proposal) => applyCut(editor, proposal),
    takesPoint(placed, _, finishing) {
      if (!finishing && placed.snap !== 'vertex') return false;
      const layer = activeLayer(editor);
      const blade = point(placeIn(editor, layer, placed));
      const proposal = (): Proposal | Refusal => proposeWithStroke(editor, propose, blade);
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
    start: (editor) => cutting(editor, proposeSplit),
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
        : singlePartRefusal(activeLayer(editor), 'Use Split features.').reason),
    start: (editor) => cutting(editor, proposeSplitParts),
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
        propose: proposeReshape,
      }),
  }),
];
