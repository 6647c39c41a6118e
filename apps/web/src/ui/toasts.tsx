import './toasts.css';
import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { Button, IconButton } from './button.tsx';
import { Icon } from './icon.tsx';
import { TONE_ICONS, type Tone } from './states.tsx';
import { messageOf } from './use-async.ts';

interface Toast {
  readonly message: string;
  readonly tone: Tone;
  readonly action?: { readonly label: string; run(): unknown };
}

const MOST_SHOWN = 3;
const SHOWN_MS: Record<Tone, number> = { success: 4000, info: 5000, warning: 7000, error: 15_000 };

const toasts = signal<readonly Toast[]>([]);

function dismiss(toast: Toast): void {
  toasts.value = toasts.peek().filter((each) => each !== toast);
}

/** It goes away by itself, so whatever must not be missed also needs a lasting place. */
export function notify(message: string, tone: Tone = 'info', action?: Toast['action']): void {
  const toast = { message, tone, action };
  toasts.value = [...toasts.peek().filter((each) => each.message !== message), toast].slice(-MOST_SHOWN);
  setTimeout(() => dismiss(toast), SHOWN_MS[tone] * (action ? 2 : 1));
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
          <span class="grow">{toast.message}</span>
          {toast.action && (
            <Button kind="quiet" onClick={() => act(toast).catch(notifyFailure)}>
              {toast.action.label}
            </Button>
          )}
          <IconButton icon="x" label="Dismiss" small onClick={() => dismiss(toast)} />
        </div>
      ))}
    </div>
  );
}
