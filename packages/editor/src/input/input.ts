import { refuse } from '@metes/refusals';
import { batch, signal } from '@preact/signals-core';
import type { Command } from '../command.ts';
import type { Commands } from '../commands.ts';
import type { Stores } from '../editor.ts';
import type { Host } from '../host.ts';
import type { Cad } from '../placing/cad.ts';
import type { Drag, Tool } from '../tool.ts';
import type { Toolbox } from '../toolbox.ts';
import { type KeyInput, keyName, type Modifiers, type Pointer, type PointerInput } from './events.ts';

/** How far a press may stray and still be a click. */
const SLOP_PIXELS = { mouse: 4, pen: 6, touch: 10 };
const DOUBLE_CLICK_MS = 350;
const STEP_BACK_KEYS = ['Backspace', 'Delete'];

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
  /** The latest key that went down, and who had it. */
  #held: { readonly name: string; readonly by: Tool | Command } | null = null;
  readonly #host: Host;
  readonly #tools: Toolbox;
  readonly #commands: Commands;
  readonly #cad: Cad;

  constructor({ host, tools, commands, cad }: Stores<'cad' | 'commands' | 'host' | 'tools'>) {
    this.#host = host;
    this.#cad = cad;
    this.#tools = tools;
    this.#commands = commands;
  }

  /** True if the map must not act on the event. */
  pointer(event: PointerInput): boolean {
    return batch(() => {
      if (this.#commands.waitingFor.value) return this.#wait(event);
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
      if (event.repeat) return this.#repeat(name, tool);
      const afterStepBack = this.#held?.by === tool && STEP_BACK_KEYS.includes(this.#held.name);
      if (!this.#commands.waitingFor.value && this.#toTool(name, tool, afterStepBack)) {
        this.#held = { name, by: tool };
        return true;
      }
      const command = this.#commands.withKey(name);
      this.#held = command ? { name, by: command } : null;
      if (command?.destroys && event.elsewhere && !this.#commands.state(command).blocked) {
        this.#host.notify(refuse('stray_key.focus', { command: command.name }).reason, 'info');
      } else if (command) this.#commands.run(command);
      return command !== undefined;
    });
  }

  #toTool(name: string, tool: Tool, afterStepBack: boolean): boolean {
    if (name === 'Escape' && this.#press?.dragged && this.#press.drag) {
      this.#abandonPress();
      return true;
    }
    if (name === 'Escape' && (this.#cad.reset() || this.#tools.cancel() || this.#tools.leave())) return true;
    if ((name === 'Enter' || name === 'Ctrl+Enter') && tool.finish?.(null)) return true;
    // A tool that steps back keeps these keys when it has nothing left, or one press too many would delete features.
    if (STEP_BACK_KEYS.includes(name) && tool.stepBack) {
      if (tool.stepBack(name === 'Delete') || name === 'Backspace' || afterStepBack) return true;
      if (tool.selects) return false;
      this.#host.notify(refuse('stray_key.tool').reason, 'info');
      return true;
    }
    // Undo in the middle of a sketch means the last point, not the last feature.
    if (name === 'Ctrl+Z' && tool.sketch?.() && tool.stepBack?.(false)) return true;
    return tool.key?.(name) ?? false;
  }

  /** A held key stays with whoever had it first, and goes on only where that loses nothing. */
  #repeat(name: string, tool: Tool): boolean {
    if (this.#held?.name !== name) return false;
    const { by } = this.#held;
    if ('run' in by) {
      if (by.repeats && !this.#commands.state(by).blocked) this.#commands.run(by);
    } else if (by === tool && [...STEP_BACK_KEYS, 'Ctrl+Z'].includes(name) && tool.draws) tool.stepBack?.(false);
    return true;
  }

  /** While a docked dialog is open the map only moves. */
  #wait(event: PointerInput): false {
    const form = this.#commands.waitingFor.value as string;
    this.cursor.value = null;
    const isSecondHalf = this.#lastClick && event.time - this.#lastClick.up.time <= DOUBLE_CLICK_MS;
    if (event.type === 'up' && this.#press && isNear(this.#press.down, event) && !isSecondHalf) {
      this.#host.notify(refuse('unfinished.form', { form }).reason, 'info');
    }
    if (event.type !== 'move') this.#press = event.type === 'down' ? { down: event, drag: null, dragged: true } : null;
    return false;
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
    this.#held = null;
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
