import type { NumberLimits } from '@metes/model';
import { readTypedNumber } from '@metes/model';
import { isRefusal, refuse } from '@metes/refusals';
import { nameOfInput } from './faults.ts';
import { notify } from './toasts.tsx';
import './inputs.css';
import type { ComponentChildren, InputHTMLAttributes, VNode } from 'preact';
import { useState } from 'preact/hooks';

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

interface NumberInputProps extends Native, NumberLimits {
  readonly value: number | null;
  /** Called for each keystroke that leaves a good number. */
  onValue(value: number): void;
  /** Without it the input cannot be left empty. */
  onClear?(): void;
}

/** While its text is broken, the value from before the typing is in force, and a dialog around it does not submit. */
export function NumberInput({ value, min, max, integer, onValue, onClear, ...rest }: NumberInputProps): VNode {
  const [typed, setTyped] = useState<{ text: string; broken: boolean; before: number | null } | null>(null);
  const take = (input: HTMLInputElement): void => {
    const field = nameOfInput(input);
    const number = readTypedNumber(field, input.value, { min, max, integer });
    const read = number === null && !onClear ? refuse('field_rule.required', { field }) : number;
    const before = typed ? typed.before : value;
    input.setCustomValidity(isRefusal(read) ? read.reason : '');
    setTyped({ text: input.value, broken: isRefusal(read), before });
    const inForce = isRefusal(read) ? before : read;
    if (inForce === null) onClear?.();
    else onValue(inForce);
  };
  const leave = (input: HTMLInputElement): void => {
    if (typed?.broken && input.form) return;
    if (typed?.broken) notify(`${input.validationMessage} It stays ${typed.before ?? 'empty'}.`, 'warning');
    input.setCustomValidity('');
    setTyped(null);
  };
  return (
    <input
      class="number"
      autocomplete="off"
      inputMode="decimal"
      aria-invalid={typed?.broken ?? false}
      {...(rest as object)}
      value={typed?.text ?? String(value ?? '')}
      onInput={({ currentTarget }) => take(currentTarget)}
      onFocus={({ currentTarget }) => currentTarget.select()}
      onBlur={({ currentTarget }) => leave(currentTarget)}
    />
  );
}

interface SelectProps<T extends string> {
  readonly value: T;
  readonly choices: readonly (T | { readonly value: T; readonly label: string })[];
  readonly disabled?: boolean;
  readonly 'aria-label'?: string;
  onValue(value: T): void;
  onKeyDown?(event: KeyboardEvent): void;
  onKeyPress?(): void;
  onPointerDown?(): void;
  onBlur?(): void;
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
