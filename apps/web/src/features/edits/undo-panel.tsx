import { ownSteps, stepTo } from '@metes/tools';
import { batch } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Panel } from '../../kit/panel.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';

export const UNDO_PANEL = 'undo-panel';
/** On either side of the current step. */
const MOST_SHOWN = 200;

function Steps(): VNode {
  const { editor } = useWorkspace();
  const list = useRef<HTMLUListElement>(null);
  const { done, undone } = ownSteps(editor);
  const steps = [{ id: '', label: 'Before your unsaved edits' }, ...done, ...undone].map(({ id, label }, count) => ({
    id,
    label,
    count,
  }));
  useLayoutEffect(
    () => list.current?.querySelector('[aria-current=step]')?.scrollIntoView({ block: 'nearest' }),
    [done.length],
  );
  return (
    <ul ref={list} class="change-list">
      {steps.slice(Math.max(0, done.length - MOST_SHOWN), done.length + MOST_SHOWN).map(({ id, label, count }) => (
        <li key={id}>
          <button
            type="button"
            class={`menu-item clip ${count === done.length ? 'info' : count > done.length ? 'soft' : ''}`}
            aria-current={count === done.length ? 'step' : undefined}
            onClick={() => batch(() => stepTo(editor, count))}
          >
            {count > done.length ? <s>{label}</s> : label}
          </button>
        </li>
      ))}
    </ul>
  );
}

export function UndoPanel(): VNode {
  return (
    <Panel id={UNDO_PANEL} title="Undo/Redo">
      <Steps />
    </Panel>
  );
}
