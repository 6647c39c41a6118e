import { type Field, type Layer, propertyOf } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { readText, textOf, ValueInput } from '../../kit/value-input.tsx';
import { notify, notifyFailure } from '../../ui/toasts.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import type { Row } from './table-rows.ts';

/** Enter or leaving the cell makes the edit, and Esc drops it. A value that does not fit keeps the cell open. */
export function CellEditor({
  layer,
  row,
  field,
  onEnd,
}: {
  layer: Layer;
  row: Row;
  field: Field;
  onEnd(): void;
}): VNode {
  const { editor, loaders } = useWorkspace();
  const [initial] = useState(textOf(field, propertyOf(row.properties, field.name)));
  const [text, setText] = useState(initial);
  const holder = useRef<HTMLSpanElement>(null);
  const ended = useRef(false);
  useLayoutEffect(() => {
    const input = holder.current?.firstElementChild as HTMLInputElement;
    input.focus({ preventScroll: true });
    input.select?.();
  }, []);
  const end = (): void => {
    ended.current = true;
    onEnd();
  };
  const finish = async (typed: string): Promise<void> => {
    const result = readText(field, typed);
    if (ended.current) return;
    if (typed === initial) return end();
    if (isRefusal(result)) return notify(result.reason, 'warning');
    end();
    await loaders.of(layer.id).ensureIds([row.id]);
    const change = { op: 'update', layer: layer.id, id: row.id, properties: { [field.name]: result.value } } as const;
    await editor.edits.apply(() => ({ label: `Change ${field.name}`, changes: [change] }));
  };
  // A row that scrolls out of view goes without its input hearing of it.
  const leave = useRef(() => {});
  leave.current = () => {
    finish(text).catch(notifyFailure);
    end();
  };
  useLayoutEffect(() => () => void (ended.current || leave.current()), []);
  const press = (event: KeyboardEvent): void => {
    event.stopPropagation();
    if (event.key === 'Escape') end();
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only keeps the input's keys from the grid
    <span
      ref={holder}
      class={`cell-editor ${text !== initial && isRefusal(readText(field, text)) ? 'invalid' : ''}`}
      onKeyDown={press}
    >
      <ValueInput
        aria-label={field.name}
        field={field}
        text={text}
        initial={initial}
        onText={setText}
        onDone={(typed) => finish(typed).catch(notifyFailure)}
      />
    </span>
  );
}
