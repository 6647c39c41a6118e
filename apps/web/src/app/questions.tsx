import type { DialogKind, Dialogs } from '@metes/editor';
import { counted } from '@metes/model';
import { askForLayers } from '../features/edits/choose-layers.tsx';
import { askForAttributes } from '../features/forms/feature-form.tsx';
import { askForSharedValues } from '../features/forms/multi-edit.tsx';
import { MergeDialog } from '../features/merge/merge-dialog.tsx';
import { ParametersDialog } from '../features/processing/parameters-dialog.tsx';
import { Button } from '../ui/button.tsx';
import { askToConfirm, Dialog, openDialog } from '../ui/dialog.tsx';
import { listed } from '../ui/words.ts';
import type { Workspace } from '../workspace/workspace.ts';

type Request<K extends DialogKind> = Dialogs[K]['request'];
type Answer<K extends DialogKind> = Promise<Dialogs[K]['answer'] | null>;

function askToSave({ layers, editCount }: Request<'saveOrDiscard'>): Answer<'saveOrDiscard'> {
  return openDialog((close) => (
    <Dialog
      title="Stop editing"
      action="Save"
      extra={<Button onClick={() => close('discard')}>Discard</Button>}
      close={close}
      onSubmit={() => close('save')}
    >
      <p>
        Save the {counted(editCount, 'unsaved edit')} in {listed(layers.map(({ name }) => name))}?
      </p>
    </Dialog>
  ));
}

const QUESTIONS: { [K in DialogKind]: (request: Request<K>, workspace: Workspace) => Answer<K> } = {
  featureForm: askForAttributes,
  multiEdit: askForSharedValues,
  chooseLayers: askForLayers,
  merge: (request) => openDialog((close) => <MergeDialog {...request} close={close} />),
  parameters: (request) => openDialog((close) => <ParametersDialog {...request} close={close} />),
  saveOrDiscard: askToSave,
  confirm: askToConfirm,
};

/** Puts one of the editor's questions to the user. */
export function ask<K extends DialogKind>(workspace: Workspace, kind: K, request: Request<K>): Answer<K> {
  return QUESTIONS[kind](request, workspace);
}
