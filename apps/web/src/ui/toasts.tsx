import './toasts.css';
import { effect, signal } from '@preact/signals';
import type { VNode } from 'preact';
import { Button, IconButton } from './button.tsx';
import { Icon } from './icon.tsx';
import { TONE_ICONS, type Tone } from './states.tsx';
import { together } from './together.ts';
import { messageOf } from './use-async.ts';

interface Toast {
  readonly message: string;
  readonly tone: Tone;
  readonly action?: { readonly label: string; run(): unknown };
  /** Follows the signals that it reads. */
  readonly holds?: () => boolean;
}

const MOST_SHOWN = 3;
const SHOWN_MS: Record<Tone, number> = { success: 4000, info: 5000, warning: 7000, error: 15_000 };

const toasts = signal<readonly Toast[]>([]);

function dismiss(toast: Toast): void {
  toasts.value = toasts.peek().filter((each) => each !== toast);
}

function show(toast: Toast): void {
  toasts.value = [...toasts.peek().filter(({ message }) => message !== toast.message), toast].slice(-MOST_SHOWN);
  const stop = effect(() => {
    if (toast.holds?.() === false) dismiss(toast);
  });
  setTimeout(
    together(stop, () => dismiss(toast)),
    SHOWN_MS[toast.tone] * (toast.action ? 2 : 1),
  );
}

/** It goes away by itself, so whatever must not be missed also needs a lasting place. */
export function notify(message: string, tone: Tone = 'info', action?: Toast['action']): void {
  show({ message, tone, action });
}

/** A warning about a state of things, which goes as soon as that has passed. */
export function warnWhile(holds: () => boolean, message: string, action?: Toast['action']): void {
  show({ message, tone: 'warning', action, holds });
}

/** A failure, which goes as soon as it is out of date. */
export function failWhile(holds: () => boolean, message: string): void {
  show({ message, tone: 'error', holds });
}

/** What has just happened, with Undo beside it for as long as that `holds`. */
export function offerUndo(message: string, offer: { label?: string; holds(): boolean; run(): unknown }): void {
  const { label = 'Undo', holds, run } = offer;
  show({ message, tone: 'info', action: { label, run }, holds });
}

/** For when the page that they would act on or point to closes. */
export function dismissOffers(): void {
  toasts.value = toasts.peek().filter(({ action, holds }) => !action && !holds);
}

export function notifyFailure(error: unknown): void {
  notify(messageOf(error), 'error');
}

export function Toasts(): VNode {
  const act = async (toast: Toast): Promise<void> => {
    dismiss(toast);
    await toast.action?.run();
  };
  return (
    <div class="toasts" aria-live="polite">
      {toasts.value.map((toast) => (
        <div key={toast.message} class="toast card row" role={toast.tone === 'error' ? 'alert' : undefined}>
          <span class={`toast-icon ${toast.tone}`}>
            <Icon name={TONE_ICONS[toast.tone]} />
          </span>
          <div class="grow">
            <p>{toast.message}</p>
            {toast.action && (
              <Button kind="quiet" onClick={() => act(toast).catch(notifyFailure)}>
                {toast.action.label}
              </Button>
            )}
          </div>
          <IconButton icon="x" label="Dismiss" small onClick={() => dismiss(toast)} />
        </div>
      ))}
    </div>
  );
}
