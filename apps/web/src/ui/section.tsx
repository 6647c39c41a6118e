import './section.css';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { IconButton } from './button.tsx';

interface SectionProps {
  readonly title: string;
  /** Small buttons beside the title. */
  readonly actions?: ComponentChildren;
  /** It has nothing to show but a hint, so it gives way where room is short. */
  readonly idle?: boolean;
  readonly children: ComponentChildren;
  onClose?(): void;
}

/** A titled panel in one of the side columns. */
export function Section({ title, actions, idle, children, onClose }: SectionProps): VNode {
  const ref = useRef<HTMLElement>(null);
  // It may open below others in a column that is full.
  useLayoutEffect(() => void (onClose && ref.current?.scrollIntoView({ block: 'nearest' })), []);
  return (
    <section ref={ref} class={`section ${idle ? 'idle' : ''}`} aria-label={title}>
      <div class="section-title row">
        <h2 class="grow clip">{title}</h2>
        {actions}
        {onClose && <IconButton icon="x" label={`Close ${title}`} small onClick={onClose} />}
      </div>
      <div class="section-body stack">{children}</div>
    </section>
  );
}
