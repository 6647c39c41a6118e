import { notify } from '../ui/toasts.tsx';

const CUT_OFF = 'What you were typing in has closed, so the rest was not taken. Press Esc or click to go on.';

/**
 * An input can go away in the middle of a word, as when a teammate deletes its feature. The rest of the word must not
 * run the commands that have those letters, nor its Enter answer their questions.
 */
export function guardCutOffTyping(signal: AbortSignal): void {
  let isInText = false;
  const note = (event: Event): void => {
    isInText = event instanceof InputEvent;
  };
  const press = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, altKey, target } = event;
    const isCommand = (ctrlKey || metaKey) && !altKey;
    const isTyped = !isCommand && ([...key].length === 1 || ['Backspace', 'Delete', 'Enter'].includes(key));
    if (isInText && isTyped && target === document.body) {
      event.preventDefault();
      notify(CUT_OFF, 'warning');
    }
    if (['Enter', 'Tab', 'Escape'].includes(key) || (isCommand && key.length === 1)) isInText = false;
  };
  for (const type of ['input', 'pointerdown']) document.addEventListener(type, note, { signal, capture: true });
  // A browser that fills in a form sends this event without a key.
  document.addEventListener('keydown', (event) => event.key && press(event), { signal, capture: true });
}
