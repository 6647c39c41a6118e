import type { Dialogs } from '@metes/editor';
import { counted } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Close, Dialog, openDialog } from '../../ui/dialog.tsx';
import { Checkbox } from '../../ui/inputs.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';

type Request = Dialogs['chooseLayers']['request'];

function ChooseLayers({ title, action, layers, close }: Request & { close: Close<readonly string[]> }): VNode {
  const { project, features } = useWorkspace().editor;
  const session = features.session();
  const linked = (id: string): string[] => session.linkedLayers([id], project.layers.value);
  const [chosen, setChosen] = useState(
    linked(layers.find(({ id }) => id === project.activeLayerId.value)?.id ?? layers[0].id),
  );
  const choose = (id: string, on: boolean): void =>
    setChosen([...chosen.filter((each) => !linked(id).includes(each)), ...(on ? linked(id) : [])]);
  return (
    <Dialog
      title={title}
      action={action === 'Cancel' ? 'Stop editing' : action}
      disabled={chosen.length === 0}
      close={close}
      onSubmit={() => close(chosen)}
    >
      {layers.map(({ id, name }) => (
        <div key={id} class="row">
          <Checkbox label={name} checked={chosen.includes(id)} onValue={(on) => choose(id, on)} />
          <span class="soft">{counted(session.drafts(id).length, 'changed feature')}</span>
        </div>
      ))}
      {layers.some(({ id }) => linked(id).length > 1) && (
        <p class="soft">Layers that share a transaction group or an edit go together.</p>
      )}
    </Dialog>
  );
}

export function askForLayers(request: Request): Promise<readonly string[] | null> {
  return openDialog((close) => <ChooseLayers {...request} close={close} />);
}
