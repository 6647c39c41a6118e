import type { ToolOption } from '@metes/editor';
import type { VNode } from 'preact';
import { Checkbox, Labelled, NumberInput, Select } from '../ui/inputs.tsx';
import { useWorkspace } from '../workspace/workspace.ts';

function OptionInput({ option }: { option: ToolOption }): VNode {
  const { settings } = useWorkspace().editor;
  const onValue = (value: ToolOption['default']): void => settings.setOption(option, value);
  if (option.type === 'toggle')
    return <Checkbox label={option.label} checked={settings.option(option)} onValue={onValue} />;
  return (
    <Labelled label={option.label} inline>
      {option.type === 'choice' ? (
        <Select value={settings.option(option)} choices={option.choices} onValue={onValue} />
      ) : (
        <>
          <NumberInput value={settings.option(option)} min={option.min} max={option.max} onValue={onValue} />
          {option.unit && <span class="soft">{option.unit}</span>}
        </>
      )}
    </Labelled>
  );
}

/** Enter hands the key to the tool, so a typed value can be applied at once. Esc goes back to the map. */
export function ToolOptions(): VNode | null {
  const { display, input } = useWorkspace().editor;
  const options = display.options.value;
  if (options.length === 0) return null;
  const leave = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    document.querySelector<HTMLElement>('.map')?.focus();
    if (event.key === 'Enter') input.key({ key: 'Enter', shift: false, ctrl: false, alt: false });
  };
  return (
    <fieldset class="tool-options card row wrap" aria-label="Tool options" onKeyDown={leave}>
      {options.map((option) => (
        <OptionInput key={option.id} option={option} />
      ))}
    </fieldset>
  );
}
