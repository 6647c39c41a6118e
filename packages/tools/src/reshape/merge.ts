import type { Command, FormState, Stores, Wish } from '@metes/editor';
import { fillIn } from '@metes/editor';
import { mergeableFields, proposeMergeAttributes } from '@metes/edits/merge/merge-features';
import { type Capability, counted, featureKey, featureOrder, type Properties } from '@metes/model';
import { toleranceIn } from '../layer-units.ts';
import { activeLayer, cannotEdit, cannotEditSelection, hasGeometry } from '../requirements.ts';
import { currentFeatures } from '../targets.ts';

function cannotMerge(editor: Stores<'project' | 'selection'>, ...capabilities: readonly Capability[]): string | null {
  const few = editor.selection.ids(editor.project.activeLayerId.value ?? '').length < 2;
  if (few) return cannotEdit(editor) ?? 'Select at least two features first.';
  return capabilities.map((each) => cannotEditSelection(editor, each)).find((reason) => reason !== null) ?? null;
}

async function mergeSelected(
  editor: Stores<'edits' | 'features' | 'host' | 'project' | 'selection' | 'unfinished'>,
  keepsFeatures: boolean,
  { typed }: FormState = {},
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
  await fillIn(editor, {
    command: keepsFeatures ? 'merge-attributes' : 'merge-features',
    layer: layer.id,
    label: `Merge of ${counted(features.length, 'feature')}`,
    ids: features.map(({ id }) => id),
    typed,
    ask: async (draft) => (asks ? host.ask('merge', { layer, features, keepsFeatures, draft }) : {}),
    apply(values, typedOver) {
      // The dialog has followed teammates up to here, but for the values that were typed over.
      const seen = currentFeatures(editor, layer, features).map(({ id, properties }) => {
        const key = featureKey(layer.id, id);
        return [key, { ...properties, ...typedOver.get(key) }] as const;
      });
      return edits.apply(() => propose(values), new Map(seen));
    },
  });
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
    resume: (editor, state) => mergeSelected(editor, false, state as FormState),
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
    resume: (editor, state) => mergeSelected(editor, true, state as FormState),
  },
];
