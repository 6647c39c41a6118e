import type { Modifiers, Stores } from '@metes/editor';
import { keyName } from '@metes/editor';
import { docked, focusDialog, isDialogOpen } from '../ui/dialog.tsx';
import { stopsAtFocus } from '../ui/faults.ts';
import { together } from '../ui/together.ts';
import { guardCutOffTyping } from './cut-off-typing.ts';

const IS_MAC = /Mac|iPhone|iPad/.test(navigator.platform);

export function modifiersOf(event: KeyboardEvent | MouseEvent): Modifiers {
  return { shift: event.shiftKey, ctrl: event.ctrlKey || event.metaKey, alt: event.altKey };
}

/** A key as this machine's keyboard labels it. */
export function keyLabel(key: string | undefined): string | undefined {
  return IS_MAC ? key?.replace('Ctrl+', '⌘').replace('Alt+', '⌥') : key;
}

/** A Mac's way to right-click with one button. */
export function isControlClick({ ctrlKey, button }: MouseEvent): boolean {
  return IS_MAC && ctrlKey && button === 0;
}

/** As commands spell it, whatever the keyboard's layout. */
export function nameOfKey(event: KeyboardEvent): string {
  return keyName({ key: event.key, code: event.code, ...modifiersOf(event) });
}

/** Ctrl+K and Ctrl+S, which also work from inside an input. */
function isAlwaysOurs(event: KeyboardEvent): boolean {
  return /^Ctrl\+(Shift\+)?[KS]$/.test(nameOfKey(event));
}

/** Whether the focused control, and not the editor, should have this key. */
function belongsToPage(event: KeyboardEvent, target: Element): boolean {
  const name = nameOfKey(event);
  if (event.isComposing) return true;
  if (isAlwaysOurs(event)) return false;
  if (target.closest('dialog, textarea, select, input:not([type=checkbox], [type=radio])')) return true;
  if (document.querySelector('.popover:popover-open')) return true;
  // The paste event that follows brings the text without asking for a permission. Held, it would paste again and again.
  if (name === 'Ctrl+V' && event.repeat) event.preventDefault();
  if (name === 'Ctrl+V' || name === 'Ctrl+Shift+V') return true;
  if (name === 'Ctrl+C' && !getSelection()?.isCollapsed) return true;
  return (event.key === 'Enter' || event.key === ' ') && target.closest('button, a, input, summary') !== null;
}

/**
 * The bars belong to the map. The focus also lands on the map or the body when an input closes, so a Backspace that
 * follows typing, with no click between, is still meant for the text.
 */
function isElsewhere({ key }: KeyboardEvent, target: Element, afterTyping: boolean): boolean {
  if (key === 'Backspace' && afterTyping) return true;
  return target !== document.body && !target.closest('.map-frame, .top-bar, .status-bar');
}

/** Esc cancels a docked dialog from anywhere, and Enter on the map goes back to it. */
function pressForDocked(event: KeyboardEvent, target: Element): boolean {
  const dialog = docked.peek();
  if (!dialog || event.isComposing || document.querySelector('.popover:popover-open')) return false;
  if (event.key === 'Escape' && !event.repeat) dialog.cancel();
  else if (event.key === 'Enter' && target.matches('.map')) focusDialog(dialog.element);
  else return false;
  return true;
}

/** Leaving an input hands its value over. A key does not leave it, nor does a tap everywhere. */
export function finishTyping(): void {
  document.querySelector<HTMLElement>(':is(input, textarea):focus:not(dialog *)')?.blur();
}

/** A panel keeps a key for itself by preventing its default. Returns a function that stops listening. */
export function connectKeyboard({ input, commands }: Stores<'commands' | 'input'>): () => void {
  const listeners = new AbortController();
  const { signal } = listeners;
  guardCutOffTyping(signal);
  let afterTyping = false;
  const noteTyping = ({ type }: Event): void => {
    afterTyping = type === 'input';
  };
  for (const type of ['input', 'pointerdown']) document.addEventListener(type, noteTyping, { signal, capture: true });
  /** True if the browser must not act on the key. */
  const press = (event: KeyboardEvent): boolean => {
    const target = event.target instanceof Element ? event.target : document.body;
    // Behind a dialog these do nothing, rather than save the page or search the web.
    if (isDialogOpen()) return isAlwaysOurs(event);
    if (pressForDocked(event, target)) return true;
    if (belongsToPage(event, target)) return false;
    if (nameOfKey(event) === 'Ctrl+S' && stopsAtFocus()) return true;
    // A save takes what is typed into a feature by itself, and the user can then type on.
    if (!target.closest('.holds-typing')) finishTyping();
    const { key, code, repeat } = event;
    return input.key({ key, code, repeat, elsewhere: isElsewhere(event, target, afterTyping), ...modifiersOf(event) });
  };
  const hear = (event: KeyboardEvent): void => {
    if (!event.defaultPrevented && event.key && press(event)) event.preventDefault();
  };
  const stopWaiting = docked.subscribe((dialog) => {
    commands.waitingFor.value = dialog?.title ?? null;
  });
  document.addEventListener('keydown', hear, { signal });
  document.addEventListener('keyup', (event) => input.modifiers(modifiersOf(event)), { signal });
  return together(stopWaiting, () => listeners.abort());
}
