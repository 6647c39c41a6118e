import type { Dialogs } from '@metes/editor';
import { counted } from '@metes/model';
import { Button } from '../../ui/button.tsx';
import { Dialog, openDialog } from '../../ui/dialog.tsx';
import { listed } from '../../ui/words.ts';
export function askToSave({
  layers,
  editCount,
}: Dialogs['saveOrDiscard']['request']): Promise<Dialogs['saveOrDiscard']['answer'] | null> {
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
