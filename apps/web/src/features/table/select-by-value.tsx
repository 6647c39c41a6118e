import type { SelectionMode } from '@metes/editor';
import { counted, type Layer } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { blankFilter, FilterEditor, readFilter } from '../../kit/filter-editor.tsx';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Select } from '../../ui/inputs.tsx';
import { notify } from '../../ui/toasts.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { selectMatching } from './matching.ts';

const MODES = [
  { value: 'replace', label: 'New selection' },
  { value: 'add', label: 'Add to the selection' },
  { value: 'remove', label: 'Remove from the selection' },
  { value: 'intersect', label: 'Narrow the selection' },
] as const;

export function SelectByValue({ layer, close }: { layer: Layer; close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const [draft, setDraft] = useState(blankFilter(layer));
  const [mode, setMode] = useState<SelectionMode>('replace');
  const select = async (): Promise<void> => {
    const { filter, problem } = readFilter(layer, draft);
    if (problem) return;
    if (!filter) throw new Error('Give a value to look for.');
    const count = await selectMatching(workspace, layer, filter, mode);
    if (count === 0) throw new Error('No feature matches.');
    notify(
      `${counted(count, 'feature')} matched.`,
      'info',
      layer.crs ? { label: 'Zoom', run: () => workspace.editor.commands.run('zoom-to-selection') } : undefined,
    );
    close(null);
  };
  const modes = <Select<SelectionMode> aria-label="How to select" value={mode} choices={MODES} onValue={setMode} />;
  return (
    <Dialog
      title={`Select in ${layer.name} by value`}
      size="medium"
      action="Select"
      extra={modes}
      close={close}
      onSubmit={select}
    >
      <FilterEditor layer={layer} draft={draft} onDraft={setDraft} />
    </Dialog>
  );
}
