import { type Amount, MAP_UNITS, mapUnitName, type ToolOption } from '@metes/editor';
import type { VNode } from 'preact';
import { Button } from '../ui/button.tsx';
import { stopsAtFocus } from '../ui/faults.ts';
import { Checkbox, Labelled, NumberInput, Select, TextInput } from '../ui/inputs.tsx';
import { useWorkspace } from '../workspace/workspace.ts';
import { focusMap } from './focus-map.ts';
import { pressKey } from './held-keys.tsx';
import { modifiersOf } from './keyboard.ts';

export function OptionInput({ option, inline }: { option: ToolOption; inline?: boolean }): VNode {
  const { editor } = useWorkspace();
  const { settings } = editor;
  const onValue = (value: ToolOption['default']): void => settings.setOption(option, value);
  if (option.type === 'toggle')
    return <Checkbox label={option.label} checked={settings.option(option)} onValue={onValue} />;
  const unit = option.type === 'number' && (option.unit === MAP_UNITS ? mapUnitName(editor) : option.unit);
  return (
    <Labelled label={unit && !inline ? `${option.label} (${unit})` : option.label} inline={inline}>
      {option.type === 'choice' ? (
        <Select value={settings.option(option)} choices={option.choices} onValue={onValue} />
      ) : (
        <NumberInput
          value={settings.option(option)}
          min={option.min}
          max={option.max}
          integer={option.integer}
          onValue={onValue}
        />
      )}
      {unit && inline && <span class="soft">{unit}</span>}
    </Labelled>
  );
}

/** Until something is typed, what the pointer gives shows as the placeholder. */
function AmountInput({ amount }: { amount: Amount }): VNode {
  const { placing } = useWorkspace().editor;
  const type = (text: string): void => {
    amount.typed.value = text || null;
  };
  return (
    <Labelled label={amount.label} inline>
      <TextInput
        class="number"
        inputMode="decimal"
        value={amount.typed.value ?? ''}
        placeholder={amount.text(placing.target.value)}
        onValue={type}
      />
      <span class="soft">{amount.unit}</span>
    </Labelled>
  );
}

/** Enter hands the key to the tool, so a typed value can be applied at once. Esc goes back to the map. */
export function ToolOptions(): VNode | null {
  const { editor } = useWorkspace();
  const { display, tools } = editor;
  const options = display.options.value;
  const amount = tools.tool.value.amount?.();
  const summary = tools.tool.value.summary?.();
  if (options.length === 0 && !amount) return null;
  const toMap = (key?: 'Enter' | 'Escape', ctrl = false): void => {
    focusMap();
    if (key) pressKey(editor, key, { shift: false, ctrl, alt: false });
  };
  const leave = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' && (event.key !== 'Enter' || event.target instanceof HTMLButtonElement)) return;
    event.preventDefault();
    if (event.key === 'Escape') toMap();
    if (event.key === 'Escape' || event.repeat || stopsAtFocus()) return;
    const tool = tools.tool.value;
    // Enter in an option means the option, and must not finish a sketch.
    if (tool.takeOptions) toMap();
    else toMap('Enter', modifiersOf(event).ctrl);
    tool.takeOptions?.();
  };
  return (
    <fieldset class="tool-options card row wrap" aria-label="Tool options" onKeyDown={leave}>
      {amount && <AmountInput amount={amount} />}
      {options.map((option) => (
        <OptionInput key={option.id} option={option} inline />
      ))}
      {summary && (
        <div class="row">
          <output class="figures">{summary}</output>
          <Button onClick={() => toMap('Escape')}>Cancel</Button>
          <Button kind="primary" onClick={() => toMap('Enter')}>
            OK
          </Button>
        </div>
      )}
    </fieldset>
  );
}
