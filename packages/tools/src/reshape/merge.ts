import type { Command, Stores, Wish } from '@metes/editor';
import { mergeableFields, proposeMergeAttributes } from '@metes/edits/merge/merge-features';
import { type Capability, featureOrder, type Properties } from '@metes/model';
import { toleranceIn } from '../layer-units.ts';
import { activeLayer, cannotEdit, cannotEditSelection, hasGeometry } from '../requirements.ts';
import { currentFeatures } from '../targets.ts';

function cannotMerge(editor: Stores<'project' | 'selection'>, ...capabilities: readonly Capability[]): string | null {
  const few = editor.selection.ids(editor.project.activeLayerId.value ?? '').length < 2;
  if (few) return cannotEdit(editor) ?? 'Select at least two features first.';
  return capabilities.map((each) => cannotEditSelection(editor, each)).find((reason) => reason !== null) ?? null;
}

async function mergeSelected(
  editor: Stores<'edits' | 'features' | 'host' | 'project' | 'selection'>,
  keepsFeatures: boolean,
): Promise<void> {
  const { edits, host, selection } = editor;
  const layer = activeLayer(editor);
  const features = selection.features(layer.id).sort(featureOrder([], layer.fields));
  const propose = (values: Properties): Wish =>
    keepsFeatures
      ? proposeMergeAttributes(layer, currentFeatures(editor, layer, features), values)
      : edits.intent('merge', layer, features, { values, boundaryTolerance: toleranceIn(editor, layer) });
  const asks = mergeableFields(layer, keepsFeatures).length > 0;
  // Nobody should choose values for a merge that cannot be made.
  if (asks && !keepsFeatures && !(await edits.rehearse(() => propose({})))) return;
  const values = asks ? await host.ask('merge', { layer, features, keepsFeatures }) : {};
  if (values) await edits.apply(() => propose(values));
}

export const MERGE_COMMANDS: readonly Command[] = [
  {
    id: 'merge-features',
    name: 'Merge selected features',
    icon: 'squares-unite',
    keys: ['J'],
    group: 'reshape',
    relevant: hasGeometry,
    blocked: (editor) => cannotMerge(editor, 'updateGeometry', 'delete'),
    run: (editor) => mergeSelected(editor, false),
  },
  {
    id: 'merge-attributes',
    name: 'Merge attributes of selected features',
    icon: 'table-cells-merge',
    group: 'reshape',
    blocked: (editor) =>
      cannotMerge(editor, 'updateAttributes') ??
      (mergeableFields(activeLayer(editor), true).length > 0
        ? null
        : 'The layer has no field that features can share.'),
    run: (editor) => mergeSelected(editor, true),
  },
];
