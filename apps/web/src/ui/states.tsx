import './states.css';
import type { ComponentChildren, VNode } from 'preact';
import { Button } from './button.tsx';
import { Icon } from './icon.tsx';
import type { Loaded } from './use-async.ts';

export type Tone = 'info' | 'success' | 'warning' | 'error';

export const TONE_ICONS: Record<Tone, string> = {
  info: 'info',
  success: 'circle-check',
  warning: 'triangle-alert',
  error: 'circle-alert',
};

/** Shows nothing without children, so it can stand ready for a problem. */
export function Note({ tone = 'error', children }: { tone?: Tone; children: ComponentChildren }): VNode | null {
  if (!children) return null;
  return (
    <div class={`note ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon name={TONE_ICONS[tone]} />
      <div class="grow">{children}</div>
    </div>
  );
}

export function Empty({ icon, children }: { icon: string; children: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <Icon name={icon} size={26} />
      {children}
    </div>
  );
}

export function Loading(): VNode {
  return (
    <div class="empty" role="status">
      <span class="spinner" />
      Loading…
    </div>
  );
}

/** The loading and error states of `useLoad`. */
export function Await<T>({
  loaded,
  children,
}: {
  loaded: Loaded<T>;
  children(value: T): ComponentChildren;
}): ComponentChildren {
  if (loaded.problem && !loaded.loading) {
    return (
      <Empty icon="circle-alert">
        <p role="alert">{loaded.problem}</p>
        <Button onClick={loaded.reload}>Try again</Button>
      </Empty>
    );
  }
  return loaded.value === undefined ? <Loading /> : children(loaded.value);
}
