import { type Editor, PathGesture, type Tool, type ToolOption, toolCommand } from '@metes/editor';
import type { Proposal } from '@metes/edits/proposal';
import { proposeRow } from '@metes/edits/transform-features';
import { centroid, type Geometry } from '@metes/geometry';
import type { Refusal } from '@metes/refusals';
import { groundUnit, planeOf } from '../layer-units.ts';
import { choiceOption, numberOption, toggleOption } from '../options.ts';
import { activeLayer, cannotEditSelection, hasGeometry } from '../requirements.ts';

const MODE = choiceOption('row-mode', 'Place by', { count: 'Count', spacing: 'Spacing', both: 'Count and spacing' });
const COUNT = numberOption('row-count', 'Copies', 3, { min: 1, max: 10_000, integer: true });
const SPACING = numberOption('row-spacing', 'Spacing', 10, { min: 0.001 });
const TURNING = toggleOption('row-turning', 'Turn with the line');

function start(editor: Editor): Tool {
  const { settings, selection, edits } = editor;
  const layer = activeLayer(editor);
  const counts = (): boolean => settings.option(MODE) !== 'spacing';
  const spaces = (): boolean => settings.option(MODE) !== 'count';
  const propose = (line: Geometry): Proposal | Refusal => {
    const row = {
      count: counts() ? settings.option(COUNT) : undefined,
      spacing: spaces() ? settings.option(SPACING) : undefined,
      turning: settings.option(TURNING),
    };
    return proposeRow(layer, selection.features(layer.id), line, row, planeOf(editor, layer, centroid(line)));
  };
  const gesture = new PathGesture(editor, {
    kind: 'line',
    prompt: 'Click the point of the selection that is to follow the line.',
    preview: (line) => edits.preview(propose(line)),
    done: (line) => edits.apply(() => propose(line)),
  });
  const drawingOptions = gesture.options.bind(gesture);
  const spacing = { ...SPACING, unit: groundUnit(editor, layer) };
  const options = (): ToolOption[] => [
    MODE,
    ...(counts() ? [COUNT] : []),
    ...(spaces() ? [spacing] : []),
    TURNING,
    ...drawingOptions(),
  ];
  return Object.assign(gesture, { options });
}

export const COPY_ALONG_COMMAND = toolCommand({
  id: 'copy-along',
  name: 'Copy features along a line',
  keywords: 'in an array',
  icon: 'ellipsis',
  group: 'transform',
  keepsSelection: true,
  relevant: hasGeometry,
  blocked: (editor) => cannotEditSelection(editor, 'insert'),
  start,
});
