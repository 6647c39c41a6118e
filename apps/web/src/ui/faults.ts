import { notify } from './toasts.tsx';

/*
 * An input whose text is broken says so through the browser's own validity. So whatever is about to use the inputs in
 * a part of the page can ask for their faults, without knowing the inputs.
 */

/** The first input in or at `scope` that holds a broken text. Its `validationMessage` names the fault. */
export function brokenInput(scope: Element | null): HTMLInputElement | undefined {
  const inputs = scope instanceof HTMLInputElement ? [scope] : [...(scope?.querySelectorAll('input') ?? [])];
  return inputs.find(({ validity, disabled }) => validity.customError && !disabled);
}

/** True if the focused input is broken, which the user has then been told. */
export function stopsAtFocus(): boolean {
  const broken = document.activeElement instanceof HTMLInputElement && brokenInput(document.activeElement);
  if (broken) notify(broken.validationMessage, 'warning');
  return Boolean(broken);
}

export function nameOfInput(input: HTMLInputElement): string {
  return input.ariaLabel ?? input.labels?.[0]?.querySelector('.label')?.textContent ?? 'The input';
}
