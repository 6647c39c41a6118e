import type { VNode } from 'preact';
import { remembered } from '../../ui/remembered.ts';

export const heightPixels = remembered('table-height', 260);

export function Resizer(): VNode {
  const resize = (pixels: number): void => {
    heightPixels.value = Math.round(Math.max(120, Math.min(innerHeight - 240, pixels)));
  };
  const handlers = {
    onPointerDown: (event: PointerEvent) => (event.target as Element).setPointerCapture(event.pointerId),
    onPointerMove: ({ target, pointerId, clientY }: PointerEvent) =>
      (target as Element).hasPointerCapture(pointerId) &&
      resize(((target as Element).parentElement as Element).getBoundingClientRect().bottom - clientY),
    onKeyDown: ({ key }: KeyboardEvent) => resize(heightPixels.value + ({ ArrowUp: 28, ArrowDown: -28 }[key] ?? 0)),
  };
  return (
    <hr
      class="table-resizer"
      aria-label="Height of the table"
      aria-valuenow={heightPixels.value}
      aria-valuemax={innerHeight}
      tabIndex={0}
      {...handlers}
    />
  );
}
