import type { Modifiers, Stores } from '@metes/editor';
import { isDialogOpen } from '../ui/dialog.tsx';

const IS_MAC = /Mac|iPhone|iPad/.test(navigator.platform);

export function modifiersOf(event: KeyboardEvent | PointerEvent): Modifiers {
  return { shift: event.shiftKey, ctrl: event.ctrlKey || event.metaKey, alt: event.altKey };
}

/** A key as this machine's keyboard labels it. */
export function keyLabel(key: string | undefined): string | undefined {
  return IS_MAC ? key?.replace('Ctrl+', '⌘').replace('Alt+', '⌥') : key;
}

/** Ctrl+K and Ctrl+S, which also work from inside an input. */
function isAlwaysOurs(event: KeyboardEvent): boolean {
  return modifiersOf(event).ctrl && /^[ks]$/i.test(event.key);
}

/** Whether the focused control, and not the editor, should have this key. */
function belongsToPage(event: KeyboardEvent): boolean {
  const target = event.target instanceof Element ? event.target : document.body;
  const { ctrl } = modifiersOf(event);
  if (isDialogOpen() || event.isComposing) return true;
  if (isAlwaysOurs(event)) return false;
  if (target.closest('textarea, select, input:not([type=checkbox], [type=radio])')) return true;
  if (document.querySelector('.popover:popover-open')) return true;
  // The paste event that follows brings the text without asking for a permission.
  if (ctrl && /^v$/i.test(event.key)) return true;
  if (ctrl && /^c$/i.test(event.key) && !getSelection()?.isCollapsed) return true;
  return (event.key === 'Enter' || event.key === ' ') && target.closest('button, a, input, summary') !== null;
}

/** Leaving an input hands its value over, so that a save holds it. A key does not leave it, nor does a tap everywhere. */
export function finishTyping(): void {
  document.querySelector<HTMLElement>(':is(input, textarea):focus')?.blur();
}

/** A panel keeps a key for itself by preventing its default. Returns a function that stops listening. */
export function connectKeyboard({ input }: Stores<'input'>): () => void {
  const listeners = new AbortController();
  const { signal } = listeners;
  const press = (event: KeyboardEvent): void => {
    if (event.defaultPrevented || !event.key) return;
    // Behind a dialog these do nothing, rather than save the page or search the web.
    if (isDialogOpen() && isAlwaysOurs(event)) event.preventDefault();
    if (belongsToPage(event)) return;
    finishTyping();
    if (input.key({ key: event.key, code: event.code, ...modifiersOf(event) })) event.preventDefault();
  };
  document.addEventListener('keydown', press, { signal });
  document.addEventListener('keyup', (event) => input.modifiers(modifiersOf(event)), { signal });
  return () => listeners.abort();
}
