import type { Dialogs } from '@metes/editor';
import { untracked, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { OptionInput } from '../../kit/tool-options.tsx';
import { useInView } from '../../kit/use-in-view.ts';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';

type Request = Dialogs['parameters']['request'];

export function ParametersDialog({
  title,
  about,
  action,
  options,
  preview,
  close,
}: Request & { close: Close<true> }): VNode {
  const { camera, editor } = useWorkspace();
  const layer = editor.project.activeLayer.peek();
  useInView(
    layer,
    editor.selection.features(layer?.id ?? '').map(({ geometry }) => geometry),
  );
  useSignalEffect(() => {
    const marks = preview().map((geometry) => ({ geometry, colour: '#2f7df6' }));
    return untracked(() => camera.mark(marks));
  });
  return (
    <Dialog title={title} aside action={action()} close={close} onSubmit={() => close(true)}>
      <p class="soft">{about}</p>
      <div class="stack">
        {options().map((option) => (
          <OptionInput key={option.id} option={option} />
        ))}
      </div>
    </Dialog>
  );
}
