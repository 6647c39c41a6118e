import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { focusMap } from '../../kit/focus-map.ts';
import { TextInput } from '../../ui/inputs.tsx';
import { readNumber } from '../../ui/read-number.ts';

interface TypedNumberProps {
  readonly label: string;
  /** Shown until the user types. */
  readonly text: string;
  /** Shown instead while it has the focus, for digits that `text` leaves out. */
  readonly fullText?: string;
  readonly disabled?: boolean;
  /** It takes the focus each time that this is another object. */
  readonly focusRequest?: object | null;
  onValue(value: number): void;
  /** Without it the input cannot be left empty. */
  onClear?(): void;
  onFocus?(): void;
  /** Gets Shift+Enter and the letters, which no number holds, once what was typed has been handed over. */
  onShortcut?(event: KeyboardEvent): void;
}

/** A number that counts only once it is complete: on Enter, or on leaving. Enter and Esc go back to the map. */
export function TypedNumber({
  label,
  text,
  fullText,
  disabled,
  focusRequest,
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
  const isWrong = (): boolean =>
    typed.current !== null && readNumber(typed.current) === null && !(onClear && typed.current.trim() === '');

  useLayoutEffect(() => {
    if (focusRequest) input()?.focus();
  }, [focusRequest]);
  useLayoutEffect(() => {
    if (held !== null && typed.current === null) input()?.select();
  }, [held]);

  const handOver = (): void => {
    const entered = typed.current;
    const number = readNumber(entered ?? '');
    typed.current = null;
    setHeld(null);
    if (entered?.trim() === '') onClear?.();
    else if (number !== null) onValue(number);
  };
  const press = (event: KeyboardEvent): void => {
    const isLetter = onShortcut && /^[a-df-z]$/i.test(event.key) && !event.ctrlKey && !event.metaKey;
    if (event.key !== 'Enter' && event.key !== 'Escape' && !isLetter) return;
    event.preventDefault();
    if (event.key === 'Escape') typed.current = null;
    if (isWrong()) return;
    focusMap();
    if (isLetter || (event.key === 'Enter' && event.shiftKey)) onShortcut?.(event);
  };
  const enter = (): void => {
    setHeld(fullText ?? text);
    onFocus?.();
  };
  const type = (now: string): void => {
    typed.current = now;
    setHeld(now);
  };
  return (
    <span ref={holder} class="typed-number figures">
      <TextInput
        aria-label={label}
        aria-invalid={isWrong()}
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
