import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { pressKey } from '../shell/held-keys.tsx';
import { Button } from '../ui/button.tsx';
import { useWorkspace } from '../workspace/workspace.ts';

/** Enter, Backspace and Esc for a finger or a pen, which have neither keys nor a right button. */
export function SketchButtons(): VNode | null {
  const { editor } = useWorkspace();
  const { input, display } = editor;
  const needed = useComputed(
    () => (input.latest.value?.device ?? 'mouse') !== 'mouse' && display.sketch.value !== null,
  );
  const touched = useRef(false);
  touched.current &&= needed.value;
  if (!needed.value) return null;
  const touch = (): void => {
    touched.current = true;
  };
  // The tap that starts a sketch ends in a click on whatever has appeared under the finger.
  const press = (key: Parameters<typeof pressKey>[1]) => (event: MouseEvent) => {
    if (touched.current || event.detail === 0) pressKey(editor, key);
  };
  return (
    <fieldset class="sketch-buttons card row" aria-label="Sketch" onPointerDown={touch}>
      <Button icon="x" onClick={press('Escape')}>
        Cancel
      </Button>
      <Button icon="delete" onClick={press('Backspace')}>
        Step back
      </Button>
      <Button icon="check" kind="primary" onClick={press('Enter')}>
        Finish
      </Button>
    </fieldset>
  );
}
