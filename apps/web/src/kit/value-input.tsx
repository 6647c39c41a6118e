import { type Field, isDate, typedText } from '@metes/model';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { Icon } from '../ui/icon.tsx';
import { Select, TextInput } from '../ui/inputs.tsx';

export { shownValue } from '@metes/model';

const LONG_TEXT = 80;
const PLACEHOLDERS: Partial<Record<Field['type'], string>> = { date: 'YYYY-MM-DD', datetime: 'YYYY-MM-DD hh:mm' };
const INPUT_MODES: Partial<Record<Field['type'], 'numeric' | 'decimal'>> = { integer: 'numeric', real: 'decimal' };

interface ValueInputProps {
  readonly field: Field;
  readonly text: string;
  /** The text that it started with, which picks between a line and a box. */
  readonly initial?: string;
  readonly disabled?: boolean;
  readonly 'aria-label'?: string;
  onText(text: string): void;
  /** The user has finished with it: by Enter, by leaving it or by picking from a list or a calendar. */
  onDone?(): void;
}

function choicesOf(field: Field, text: string): { value: string; label: string }[] | null {
  const listed = field.values?.map((value) => typedText(field, value));
  const values = listed ?? (field.type === 'boolean' ? ['true', 'false'] : null);
  const label = (value: string): string =>
    field.type === 'boolean' && value ? (value === 'true' ? 'Yes' : 'No') : value || '—';
  return values && [...new Set(['', ...values, text])].map((value) => ({ value, label: label(value) }));
}

/** The arrows and letters only move in the list. Enter, leaving it or the pointer takes what they have reached. */
function ListInput({ field, text, initial: _, onText, onDone, ...rest }: ValueInputProps): VNode {
  const byKey = useRef(false);
  const choose = (value: string): void => {
    onText(value);
    if (!byKey.current) onDone?.();
  };
  const note = (isKey: boolean): void => {
    byKey.current = isKey;
  };
  const press = ({ key }: KeyboardEvent): void => {
    note(true);
    if (key === 'Enter') onDone?.();
  };
  const leave = (): void => {
    note(false);
    onDone?.();
  };
  const events = { onKeyDown: press, onKeyPress: () => note(true), onPointerDown: () => note(false), onBlur: leave };
  return <Select {...rest} {...events} value={text} choices={choicesOf(field, text) ?? []} onValue={choose} />;
}

/** The browser's calendar. Its own input is not typed in, as it gives a day that does not exist as no day at all. */
function Calendar({ field, text, onPick }: { field: Field; text: string; onPick(text: string): void }): VNode {
  const [day, time = '00:00'] = text.trim().split(/[ T]/);
  return (
    <span class="calendar" aria-hidden="true">
      <Icon name="calendar" size={15} />
      <input
        type="date"
        tabIndex={-1}
        value={isDate(day) ? day : ''}
        onMouseDown={(event) => event.preventDefault()}
        onClick={({ currentTarget }) => currentTarget.showPicker()}
        onChange={({ currentTarget: { value } }) =>
          onPick(value && field.type === 'datetime' ? `${value} ${time}` : value)
        }
      />
    </span>
  );
}

/** The right input for a field's type. Whatever is typed stays as text, for `readTyped` to judge. */
export function ValueInput(props: ValueInputProps): VNode {
  const { field, text, initial = text, onText, onDone } = props;
  const disabled = props.disabled || field.readOnly;
  if (field.values || field.type === 'boolean') return <ListInput {...props} disabled={disabled} />;
  const press = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    if (event.repeat) return;
    onDone?.();
    (event.currentTarget as HTMLInputElement).form?.requestSubmit();
  };
  const shared = {
    disabled,
    placeholder: field.generatedDefault || field.readOnly ? 'Set by the database' : PLACEHOLDERS[field.type],
    'aria-label': props['aria-label'],
    'aria-required': field.required,
    onKeyDown: press,
    onBlur: onDone,
  };
  if (field.type === 'json' || /[\r\n]/.test(initial) || initial.length > LONG_TEXT) {
    return <textarea {...shared} rows={3} value={text} onInput={({ currentTarget }) => onText(currentTarget.value)} />;
  }
  const input = <TextInput {...shared} inputMode={INPUT_MODES[field.type]} value={text} onValue={onText} />;
  if (!PLACEHOLDERS[field.type]) return input;
  const pick = (picked: string): void => {
    onText(picked);
    if (field.type === 'date') onDone?.();
  };
  return (
    <span class="dated">
      {input}
      {!disabled && <Calendar field={field} text={text} onPick={pick} />}
    </span>
  );
}
