import { readTypedAngle, readTypedNumber } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { isRefusal, refuse } from '@metes/refusals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { focusMap } from '../../kit/focus-map.ts';
import { stopsAtFocus } from '../../ui/faults.ts';
import { TextInput } from '../../ui/inputs.tsx';
import { notify } from '../../ui/toasts.tsx';

interface TypedNumberProps {
  readonly label: string;
  /** Shown until the user types. */
  readonly text: string;
  /** Shown instead while it has the focus, for digits that `text` leaves out. */
  readonly fullText?: string;
  readonly disabled?: boolean;
  /** It takes the focus each time that this is another object. */
  readonly focusRequest?: { readonly text?: string } | null;
  /** It also takes degrees, minutes and seconds. */
  readonly angle?: boolean;
  onValue(value: number): void;
  /** Without it the input cannot be left empty. */
  onClear?(): void;
  onFocus?(): void;
  /** What a letter after a good text does: it is typed, leaves for another command, or has been dealt with, text and all. */
  onLetter?(letter: string, text: string): 'typed' | 'leaves' | 'taken';
  /** Gets Shift+Enter and those letters, once what was typed has been handed over. */
  onShortcut?(event: KeyboardEvent): void;
}

/** A number that counts only once it is complete: on Enter, or on leaving. Enter and Esc go back to the map. */
export function TypedNumber({
  label,
  text,
  fullText,
  disabled,
  focusRequest,
  angle,
  onLetter,
  onValue,
  onClear,
  onFocus,
  onShortcut,
}: TypedNumberProps): VNode {
  const holder = useRef<HTMLSpanElement>(null);
  const typed = useRef<string | null>(null);
  /** What it shows while it has the focus, which moving the pointer must not overwrite. */
  const [held, setHeld] = useState<string | null>(null);
  const input = (): HTMLInputElement | null | undefined => holder.current?.querySelector('input');
  const read = (): number | null | Refusal => {
    const number = (angle ? readTypedAngle : readTypedNumber)(label, typed.current ?? '');
    return number === null && typed.current !== null && !onClear
      ? refuse('field_rule.required', { field: label })
      : number;
  };
  const type = (now: string | null): void => {
    typed.current = now;
    const number = read();
    input()?.setCustomValidity(isRefusal(number) ? number.reason : '');
    setHeld(now);
  };
  useLayoutEffect(() => {
    if (focusRequest) input()?.focus();
    if (focusRequest?.text) type(focusRequest.text);
  }, [focusRequest]);
  useLayoutEffect(() => {
    if (held !== null && typed.current === null) input()?.select();
  }, [held]);

  const handOver = (): void => {
    const entered = typed.current;
    const number = read();
    type(null);
    if (isRefusal(number)) notify(number.reason, 'warning');
    else if (number !== null) onValue(number);
    else if (entered !== null) onClear?.();
  };
  const press = (event: KeyboardEvent): void => {
    const inAngle = angle && /[d°]/i.test(typed.current ?? '');
    const isLetter = /^[a-z]$/i.test(event.key) && !event.ctrlKey && !event.metaKey && !inAngle && !isRefusal(read());
    const letter = (isLetter && onLetter?.(event.key, typed.current ?? '')) || 'typed';
    if (event.key !== 'Enter' && event.key !== 'Escape' && letter === 'typed') return;
    event.preventDefault();
    const isDropped = event.key === 'Escape' || letter === 'taken';
    if (isDropped) type(null);
    if (stopsAtFocus()) return;
    focusMap();
    if (!isDropped && (letter === 'leaves' || (event.key === 'Enter' && event.shiftKey))) onShortcut?.(event);
  };
  const enter = (): void => {
    setHeld(fullText ?? text);
    onFocus?.();
  };
  return (
    <span ref={holder} class="typed-number figures">
      <TextInput
        aria-label={label}
        aria-invalid={isRefusal(read())}
        inputMode="decimal"
        disabled={disabled}
        value={held ?? text}
        onValue={type}
        onFocus={enter}
        onBlur={handOver}
        onKeyDown={press}
      />
    </span>
  );
}
