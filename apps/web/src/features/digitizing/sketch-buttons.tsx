import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { isTouchFirst, pressKey } from '../../kit/held-keys.tsx';
import { Button } from '../../ui/button.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';

/** Enter, Backspace and Esc for a finger or a pen, which have neither keys nor a right button. */
export function SketchButtons(): VNode | null {
  const { editor } = useWorkspace();
  const { input, display } = editor;
  const needed = useComputed(
    () => (isTouchFirst.value || (input.latest.value?.device ?? 'mouse') !== 'mouse') && display.sketch.value !== null,
  );
  if (!needed.value) return null;
  return (
    <fieldset class="sketch-buttons card row" aria-label="Sketch">
      <Button icon="x" onClick={() => pressKey(editor, 'Escape')}>
        Cancel
      </Button>
      <Button icon="delete" onClick={() => pressKey(editor, 'Backspace')}>
        Step back
      </Button>
      <Button icon="check" kind="primary" onClick={() => pressKey(editor, 'Enter')}>
        Finish
      </Button>
    </fieldset>
  );
}
