import type { ValueRef } from '@metes/editor';
import { type Field, typedText } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ValueInput } from '../../kit/value-input.tsx';
import { warnWhile } from '../../ui/toasts.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import type { Sheet } from './sheet.ts';
import { moveOn } from './sheet-keys.ts';

interface CellEditorProps {
  readonly sheet: Sheet;
  readonly place: ValueRef;
  readonly field: Field;
}

/**
 * Enter, Tab or leaving the cell makes the edit, and Esc drops it. A broken text keeps the cell open to Enter and Tab.
 * If the user leaves it all the same, it stays in the cell, marked, and a save stops at it.
 */
export function CellEditor({ sheet, place, field }: CellEditorProps): VNode {
  const workspace = useWorkspace();
  const { typing, tasks } = workspace.editor;
  const holder = useRef<HTMLSpanElement>(null);
  const typed = typing.get(place);
  const [seen] = useState(typed?.seen ?? null);
  const close = (): void => {
    if (sheet.editing.peek() !== place) return;
    sheet.editing.value = null;
    if (holder.current?.contains(document.activeElement))
      holder.current.closest('table')?.focus({ preventScroll: true });
  };
  const warn = ({ reason }: Refusal): void => {
    const { text } = typing.get(place) ?? {};
    warnWhile(() => typing.get(place)?.text === text, reason);
  };
  const take = (): void =>
    tasks.run(async () => {
      const refusal = await typing.take(place);
      if (refusal) warn(refusal);
    });
  const finish = (): void => {
    if (sheet.editing.peek() !== place) return;
    close();
    take();
  };
  useLayoutEffect(() => {
    const input = holder.current?.querySelector('input, select, textarea') as HTMLInputElement;
    input.focus({ preventScroll: true });
    input.select?.();
    // A row that scrolls out of view goes without its input hearing of it.
    return finish;
  }, []);
  // A save has taken the text.
  useLayoutEffect(() => void (typed || close()), [typed]);

  const press = (event: KeyboardEvent): void => {
    const isNewLine = event.shiftKey && event.target instanceof HTMLTextAreaElement;
    if (event.isComposing || !['Escape', 'Tab', isNewLine ? '' : 'Enter'].includes(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    const fault = typing.fault(place);
    if (event.key === 'Escape') {
      close();
      typing.drop(place);
    } else if (fault) warn(fault);
    else {
      // The cursor goes first, as the edit may take this row out of a filtered table.
      moveOn(workspace, sheet, event);
      finish();
    }
  };
  return (
    <span
      ref={holder}
      class={`cell-editor holds-typing ${typing.fault(place) ? 'invalid' : ''}`}
      onKeyDownCapture={press}
    >
      <ValueInput
        aria-label={field.name}
        field={field}
        text={typed?.text ?? ''}
        initial={typedText(field, seen)}
        onText={(text) => typing.type(place, text, seen)}
        // Turning to another window is not leaving the cell.
        onDone={() => document.hasFocus() && finish()}
      />
    </span>
  );
}
