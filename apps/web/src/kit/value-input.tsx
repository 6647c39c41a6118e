import { type Checked, type Field, formatValue, parseTypedValue, type Value } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import type { VNode } from 'preact';
import { Select, TextInput } from '../ui/inputs.tsx';

const LONG_TEXT = 80;
const MINUTE_MS = 60_000;

/** What the input of a field holds for a value. Times show in the browser's zone. */
export function textOf(field: Field, value: Value): string {
  if (field.type === 'json' && value !== null) return JSON.stringify(value);
  const time = new Date(field.type === 'datetime' && !field.values ? String(value) : Number.NaN);
  if (Number.isNaN(time.getTime())) return formatValue(value);
  return new Date(time.getTime() - time.getTimezoneOffset() * MINUTE_MS).toISOString().slice(0, 19);
}

/** For reading only, with times in the same zone as the inputs. */
export function shownValue(field: Field, value: Value): string {
  return field.type === 'datetime' ? textOf(field, value).replace('T', ' ') : formatValue(value);
}

export function readText(field: Field, text: string): Checked | Refusal {
  const time = new Date(field.type === 'datetime' ? text : Number.NaN);
  if (!Number.isNaN(time.getTime())) return parseTypedValue(field, time.toISOString());
  // A comma before exactly three digits could as well part thousands, so that one is refused.
  return parseTypedValue(field, field.type === 'real' ? text.replace(/^([^.,]*),(?!\d{3}\s*$)/, '$1.') : text);
}

interface ValueInputProps {
  readonly field: Field;
  readonly text: string;
  /** The text that it started with, which picks between a line and a box. */
  readonly initial?: string;
  readonly disabled?: boolean;
  readonly 'aria-label'?: string;
  onText(text: string): void;
  /** The user has finished with it: by Enter, by leaving it or by choosing from a list. */
  onDone?(text: string): void;
}

function choicesOf(field: Field, text: string): { value: string; label: string }[] | null {
  const listed = field.values?.map((value) => textOf(field, value));
  const values = listed ?? (field.type === 'boolean' ? ['true', 'false'] : null);
  const label = (value: string): string =>
    field.type === 'boolean' && value ? (value === 'true' ? 'Yes' : 'No') : value || '—';
  return values && [...new Set(['', ...values, text])].map((value) => ({ value, label: label(value) }));
}

/** The right input for a field's type. */
export function ValueInput({
  field,
  text,
  initial = text,
  disabled,
  onText,
  onDone,
  ...named
}: ValueInputProps): VNode {
  const shared = { ...named, disabled: disabled || field.readOnly };
  const choices = choicesOf(field, text);
  if (choices) {
    const choose = (value: string): void => {
      onText(value);
      onDone?.(value);
    };
    return <Select {...shared} value={text} choices={choices} onValue={choose} />;
  }
  const press = (event: KeyboardEvent): void => {
    const input = event.currentTarget as HTMLInputElement;
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    onDone?.(input.value);
    input.form?.requestSubmit();
  };
  const typing = {
    ...shared,
    placeholder: field.generatedDefault || field.readOnly ? 'Set by the database' : undefined,
    'aria-required': field.required,
    onKeyDown: press,
    onBlur: ({ currentTarget }: Event) => onDone?.((currentTarget as HTMLInputElement).value),
  };
  if (field.type === 'json' || initial.includes('\n') || initial.length > LONG_TEXT) {
    return <textarea {...typing} rows={3} value={text} onInput={({ currentTarget }) => onText(currentTarget.value)} />;
  }
  const kinds: Record<string, object | undefined> = {
    date: { type: 'date', max: '9999-12-31' },
    datetime: { type: 'datetime-local', step: 1, max: '9999-12-31T23:59:59' },
    integer: { inputMode: 'numeric' },
    real: { inputMode: 'decimal' },
  };
  return <TextInput {...typing} {...kinds[field.type]} value={text} onValue={onText} />;
}
