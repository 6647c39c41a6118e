import type { Modifiers, Stores } from '@metes/editor';
import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Button } from '../ui/button.tsx';
import { mediaSignal } from '../ui/media.ts';
import { useWorkspace } from '../workspace/workspace.ts';
import { focusMap } from './focus-map.ts';

const NONE: Modifiers = { shift: false, ctrl: false, alt: false };
const KEYS = [
  ['shift', 'Shift'],
  ['ctrl', 'Ctrl'],
  ['alt', 'Alt'],
] as const;

export const isTouchFirst = mediaSignal('(pointer: coarse)');
const held = signal(NONE);

/** The keys that are down, with those that are held on the screen. */
export function withHeldKeys(down: Modifiers): Modifiers {
  const { shift, ctrl, alt } = held.peek();
  return { shift: shift || down.shift, ctrl: ctrl || down.ctrl, alt: alt || down.alt };
}

/** Hands a key to the tool on behalf of a button or an input. */
export function pressKey({ input }: Stores<'input'>, key: 'Enter' | 'Escape' | 'Backspace', down = NONE): void {
  input.key({ key, ...(key === 'Enter' ? withHeldKeys(down) : NONE) });
}

/** Shift, Ctrl and Alt for a device without keys. They stay down until they are tapped again or the tool changes. */
export function HeldKeys(): VNode | null {
  const { tools, input } = useWorkspace().editor;
  const hold = (keys: Modifiers): void => {
    held.value = keys;
    input.modifiers(keys);
  };
  const toggle = (key: keyof Modifiers): void => {
    hold({ ...held.value, [key]: !held.value[key] });
    focusMap();
  };
  useEffect(() => () => hold(NONE), [tools.current.value]);
  if (!isTouchFirst.value) return null;
  return (
    <fieldset class="held-keys row" aria-label="Keys to hold">
      {KEYS.map(([key, label]) => (
        <Button key={key} aria-pressed={held.value[key]} onClick={() => toggle(key)}>
          {label}
        </Button>
      ))}
    </fieldset>
  );
}
