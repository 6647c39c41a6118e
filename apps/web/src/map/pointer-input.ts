import type { PointerInput, Stores } from '@metes/editor';
import type { Position } from '@metes/geometry';
import DragPan from 'ol/interaction/DragPan.js';
import type OlMap from 'ol/Map.js';
import { withHeldKeys } from '../kit/held-keys.tsx';
import { isControlClick, modifiersOf } from '../kit/keyboard.ts';
import { docked, focusDialog } from '../ui/dialog.tsx';
import { stopsAtFocus } from '../ui/faults.ts';

const BUTTONS = ['left', 'middle', 'right'] as const;
const MIDDLE_BUTTON = 1;

/**
 * The editor sees each pointer event first, and the map pans only with the drags that it leaves.
 * Holding Space makes any button act as the middle one, which always pans.
 */
export function connectPointer(map: OlMap, element: HTMLElement, { input }: Stores<'input'>): () => void {
  const fingers = new Set<number>();
  let pinching = false;
  let taken = false;
  let spaceHeld = false;

  const pass = (type: PointerInput['type'], event: PointerEvent): boolean => {
    const pixel = map.getEventPixel(event) as [number, number];
    const position = map.getCoordinateFromPixel(pixel) as unknown as Position | null;
    if (!position) return false;
    const device = event.pointerType === 'touch' || event.pointerType === 'pen' ? event.pointerType : 'mouse';
    const button = spaceHeld ? 'middle' : isControlClick(event) ? 'right' : (BUTTONS[event.button] ?? 'middle');
    return input.pointer({
      type,
      position,
      pixel,
      button,
      device,
      time: event.timeStamp,
      ...withHeldKeys(modifiersOf(event)),
    });
  };
  const lift = (type: 'up' | 'cancel', event: PointerEvent): void => {
    if (!pinching) pass(type, event);
    fingers.delete(event.pointerId);
    pinching &&= fingers.size > 0;
  };
  const handlers = {
    pointerdown(event: PointerEvent): void {
      // A click must not place a point as if the broken number beside the map had not been typed.
      if (!docked.peek() && stopsAtFocus()) {
        event.preventDefault();
        return;
      }
      element.focus({ preventScroll: true });
      (event.target as Element).setPointerCapture(event.pointerId);
      if (event.pointerType === 'touch') fingers.add(event.pointerId);
      pinching ||= fingers.size > 1;
      taken = pass(pinching ? 'cancel' : 'down', event);
    },
    // The first half of a double click may have opened a form, which keeps the focus.
    mousedown(event: MouseEvent): void {
      const form = event.detail > 1 && docked.peek();
      if (!form) return;
      event.preventDefault();
      focusDialog(form.element);
    },
    pointermove: (event: PointerEvent) => pinching || pass('move', event),
    pointerup: (event: PointerEvent) => lift('up', event),
    pointercancel: (event: PointerEvent) => lift('cancel', event),
    pointerleave: (event: PointerEvent) => event.target === element && pass('leave', event),
    contextmenu: (event: Event) => event.preventDefault(),
    // Or the tap would end in a click on whatever it has brought up under the finger.
    touchend: (event: Event) => event.cancelable && event.preventDefault(),
  };

  const listeners = new AbortController();
  for (const [type, handler] of Object.entries(handlers)) {
    element.addEventListener(type, handler as EventListener, { capture: true, signal: listeners.signal });
  }
  const followSpace = (event: Event): void => {
    if (event.type === 'blur' || (event as KeyboardEvent).key === ' ') spaceHeld = event.type === 'keydown';
  };
  for (const type of ['keydown', 'keyup', 'blur']) addEventListener(type, followSpace, { signal: listeners.signal });
  const pans = ({ button }: PointerEvent): boolean => button === MIDDLE_BUTTON || (button === 0 && !taken);
  map.addInteraction(new DragPan({ condition: ({ originalEvent }) => pans(originalEvent as PointerEvent) }));
  return () => listeners.abort();
}
