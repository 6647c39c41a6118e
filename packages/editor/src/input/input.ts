import { batch, signal } from '@preact/signals-core';
import type { Commands } from '../commands.ts';
import type { Cad } from '../placing/cad.ts';
import type { Drag, Tool } from '../tool.ts';
import type { Toolbox } from '../toolbox.ts';
import { type KeyInput, keyName, type Modifiers, type Pointer, type PointerInput } from './events.ts';

/** How far a press may stray and still be a click. */
const SLOP_PIXELS = { mouse: 4, pen: 6, touch: 10 };
const DOUBLE_CLICK_MS = 350;

interface Press {
  readonly down: PointerInput;
  readonly drag: Drag | null;
  dragged: boolean;
}

function isNear(a: PointerInput, b: PointerInput): boolean {
  return Math.hypot(a.pixel[0] - b.pixel[0], a.pixel[1] - b.pixel[1]) <= SLOP_PIXELS[b.device];
}

function toPointer({ position, device, shift, ctrl, alt }: PointerInput, clicks = 0): Pointer {
  return { position, device, shift, ctrl, alt, clicks };
}

/** Turns raw events into calls on the active tool, so that each key and button means the same in all of them. */
export class Input {
  /** Null while it is off the map. */
  readonly cursor = signal<Pointer | null>(null);
  /** Where it was last, so that previews stay while the user types in a panel. */
  readonly latest = signal<Pointer | null>(null);
  #press: Press | null = null;
  #lastClick: { readonly up: PointerInput; readonly clicks: number; readonly tool: Tool } | null = null;
  readonly #tools: Toolbox;
  readonly #commands: Commands;
  readonly #cad: Cad;

  constructor(tools: Toolbox, commands: Commands, cad: Cad) {
    this.#cad = cad;
    this.#tools = tools;
    this.#commands = commands;
  }

  /** True if the map must not act on the event. */
  pointer(event: PointerInput): boolean {
    return batch(() => {
      const press = this.#press;
      if (event.type === 'leave') {
        // A lifted finger leaves too, but its last place is still what the user is looking at.
        if (!press && event.device !== 'touch') this.cursor.value = null;
        return false;
      }
      if (event.type === 'cancel') {
        this.#abandonPress();
        return false;
      }
      this.#point(toPointer(event));
      if (event.type === 'down') return this.#down(event);
      if (event.type === 'up') this.#up(event);
      else if (press) {
        press.dragged ||= !isNear(press.down, event);
        if (press.dragged) press.drag?.move(toPointer(event));
      } else this.#tools.tool.value.move?.(toPointer(event));
      return Boolean(press?.drag);
    });
  }

  /** True if the key meant something, so the browser must not act on it. */
  key(event: KeyInput): boolean {
    return batch(() => {
      const name = keyName(event);
      const tool = this.#tools.tool.value;
      this.modifiers(event);
      // Clicks with a key between them are two clicks, however quick. A held modifier repeats, and does not count.
      if (!['Shift', 'Control', 'Alt', 'Meta'].includes(event.key)) this.#lastClick = null;
      if (name === 'Escape' && this.#press?.dragged && this.#press.drag) {
        this.#abandonPress();
        return true;
      }
      if (name === 'Escape' && (this.#cad.reset() || tool.cancel?.() || this.#tools.leave())) return true;
      if ((name === 'Enter' || name === 'Ctrl+Enter') && tool.finish?.(null)) return true;
      if ((name === 'Backspace' || name === 'Delete') && tool.stepBack?.()) return true;
      // Undo in the middle of a sketch means the last point, not the last feature.
      if (name === 'Ctrl+Z' && tool.sketch?.() && tool.stepBack?.()) return true;
      return tool.key?.(name) || this.#commands.press(name);
    });
  }

  /** Call it when a key is released, as previews depend on Shift and Ctrl. */
  modifiers({ shift, ctrl, alt }: Modifiers): void {
    const latest = this.latest.peek();
    if (!latest || (latest.shift === shift && latest.ctrl === ctrl && latest.alt === alt)) return;
    const held = { ...latest, shift, ctrl, alt };
    if (this.cursor.peek()) this.#point(held);
    else this.latest.value = held;
  }

  #point(pointer: Pointer): void {
    this.cursor.value = pointer;
    this.latest.value = pointer;
  }

  #down(down: PointerInput): boolean {
    this.#abandonPress();
    const drag = down.button === 'left' ? (this.#tools.tool.value.grab?.(toPointer(down)) ?? null) : null;
    this.#press = { down, drag, dragged: false };
    return drag !== null;
  }

  #up(up: PointerInput): void {
    const press = this.#press;
    const tool = this.#tools.tool.value;
    this.#press = null;
    if (!press) return;
    if (press.dragged) press.drag?.drop(toPointer(up));
    else if (press.down.button === 'right') {
      this.#lastClick = null;
      tool.finish?.(toPointer(up, 1));
    } else if (press.down.button === 'left') {
      const last = this.#lastClick?.tool === tool ? this.#lastClick : null;
      // With typed values, clicks in one spot give different points.
      const clicks =
        last && !this.#cad.isSteering() && up.time - last.up.time <= DOUBLE_CLICK_MS && isNear(last.up, up)
          ? last.clicks + 1
          : 1;
      this.#lastClick = clicks < 2 ? { up, clicks, tool } : null;
      tool.click?.(toPointer(up, clicks));
    }
  }

  #abandonPress(): void {
    if (this.#press?.dragged) this.#press.drag?.abandon();
    this.#press = null;
  }
}
