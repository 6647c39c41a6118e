import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { Button } from '../ui/button.tsx';
import { useWorkspace } from '../workspace/workspace.ts';

/** Enter, Backspace and Esc for a finger or a pen, which have neither keys nor a right button. */
export function SketchButtons(): VNode | null {
  const { input, display } = useWorkspace().editor;
  const needed = useComputed(
    () => (input.latest.value?.device ?? 'mouse') !== 'mouse' && display.sketch.value !== null,
  );
  if (!needed.value) return null;
  const press = (key: string) => () => input.key({ key, shift: false, ctrl: false, alt: false });
  return (
    <fieldset class="sketch-buttons card row" aria-label="Sketch">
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
