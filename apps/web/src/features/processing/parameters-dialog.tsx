import type { Dialogs } from '@metes/editor';
import { untracked, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { OptionInput } from '../../kit/tool-options.tsx';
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
  const { camera } = useWorkspace();
  const body = useRef<HTMLDivElement>(null);
  useSignalEffect(() => {
    const marks = preview().map((geometry) => ({ geometry, colour: '#2f7df6' }));
    return untracked(() => camera.mark(marks));
  });
  const submit = (): void => {
    // A number that was not taken would leave the one before it in force.
    const inputs = [...(body.current?.querySelectorAll<HTMLInputElement>('input.number') ?? [])];
    const wrong = inputs.find(({ ariaInvalid, value }) => ariaInvalid === 'true' || value.trim() === '');
    if (wrong) throw new Error(`${wrong.labels?.[0]?.textContent} cannot be "${wrong.value}".`);
    close(true);
  };
  return (
    <Dialog title={title} aside action={action} close={close} onSubmit={submit}>
      <p class="soft">{about}</p>
      <div ref={body} class="stack">
        {options().map((option) => (
          <OptionInput key={option.id} option={option} />
        ))}
      </div>
    </Dialog>
  );
}
