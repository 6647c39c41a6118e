import './inputs.css';
import type { ComponentChildren, InputHTMLAttributes, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { readNumber } from './read-number.ts';

interface LabelledProps {
  readonly label: ComponentChildren;
  /** The label beside the input instead of above it. */
  readonly inline?: boolean;
  readonly note?: ComponentChildren;
  readonly problem?: string | null;
  readonly children: ComponentChildren;
}

export function Labelled({ label, inline, note, problem, children }: LabelledProps): VNode {
  return (
    <div class={`labelled ${inline ? 'inline' : ''} ${problem ? 'invalid' : ''}`}>
      {/* biome-ignore lint/a11y/noLabelWithoutControl: the control is among the children */}
      <label>
        <span class="label">{label}</span>
        {children}
      </label>
      {problem ? <small role="alert">{problem}</small> : note && <small>{note}</small>}
    </div>
  );
}

type Native = Omit<InputHTMLAttributes<HTMLInputElement>, 'value' | 'min' | 'max' | 'role' | 'list'>;

export function TextInput({ value, onValue, ...rest }: Native & { value: string; onValue(text: string): void }): VNode {
  const attributes = { autocomplete: 'off', ...rest, value } as object;
  return <input {...attributes} onInput={({ currentTarget }) => onValue(currentTarget.value)} />;
}

interface NumberInputProps extends Native {
  readonly value: number | null;
  readonly min?: number;
  readonly max?: number;
  /** Called for each keystroke that leaves a number in range. A decimal comma counts as a point. */
  onValue(value: number): void;
  /** Without it the input cannot be left empty. */
  onClear?(): void;
}

export function NumberInput({ value, min, max, onValue, onClear, ...rest }: NumberInputProps): VNode {
  const [typed, setTyped] = useState<string | null>(null);
  const read = (text: string): number | null => {
    const number = readNumber(text);
    return number !== null && number >= (min ?? number) && number <= (max ?? number) ? number : null;
  };
  const take = (text: string): void => {
    setTyped(text);
    const number = read(text);
    if (number !== null) onValue(number);
    else if (text.trim() === '') onClear?.();
  };
  return (
    <TextInput
      class="number"
      inputMode="decimal"
      aria-invalid={Boolean(typed) && read(typed ?? '') === null}
      {...rest}
      value={typed ?? String(value ?? '')}
      onValue={take}
      onFocus={({ currentTarget }) => currentTarget.select()}
      onBlur={() => setTyped(null)}
    />
  );
}

interface SelectProps<T extends string> {
  readonly value: T;
  readonly choices: readonly (T | { readonly value: T; readonly label: string })[];
  readonly disabled?: boolean;
  readonly 'aria-label'?: string;
  onValue(value: T): void;
}

export function Select<T extends string>({ choices, onValue, ...rest }: SelectProps<T>): VNode {
  const options = choices.map((choice) => (typeof choice === 'string' ? { value: choice, label: choice } : choice));
  return (
    <select {...rest} onChange={({ currentTarget }) => onValue(currentTarget.value as T)}>
      {options.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

interface CheckboxProps {
  readonly label: string;
  /** For tables, where the headers say what it is. */
  readonly hideLabel?: boolean;
  readonly checked: boolean;
  readonly disabled?: boolean;
  onValue(checked: boolean): void;
}

export function Checkbox({ label, hideLabel, onValue, ...rest }: CheckboxProps): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" {...rest} onChange={({ currentTarget }) => onValue(currentTarget.checked)} />
      <span class={hideLabel ? 'unseen' : ''}>{label}</span>
    </label>
  );
}
