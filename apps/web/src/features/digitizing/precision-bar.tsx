import { mapUnitName } from '@metes/editor';
import type { ComponentChildren, VNode } from 'preact';
import { CommandButton, CommandItem } from '../../kit/command-controls.tsx';
import { focusMap } from '../../kit/focus-map.ts';
import { Icon } from '../../ui/icon.tsx';
import { Labelled, NumberInput } from '../../ui/inputs.tsx';
import { Popover } from '../../ui/popover.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { SnappingRule } from './snapping-options.tsx';

function Flyout({ label, children }: { label: string; children: ComponentChildren }): VNode {
  const leave = (event: KeyboardEvent, close: () => void): void => {
    if (event.key !== 'Enter' || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    close();
    focusMap();
  };
  return (
    <Popover
      label={label}
      opener={(opens) => (
        <button type="button" class="flyout-button" aria-label={`More: ${label}`} data-tip={label} {...opens}>
          <Icon name="chevron-down" size={12} />
        </button>
      )}
    >
      {(close) => (
        <fieldset class="precision-flyout stack" onKeyDown={(event) => leave(event, close)}>
          {children}
        </fieldset>
      )}
    </Popover>
  );
}

function TraceOffset(): VNode {
  const { editor } = useWorkspace();
  const set = (traceOffset: number): void => editor.settings.setSnapping({ traceOffset });
  return (
    <Labelled
      label={`Offset (${mapUnitName(editor)})`}
      note="A positive offset runs to the left of the way that you trace, a negative one to the right."
      inline
    >
      <NumberInput value={editor.settings.snapping.value.traceOffset} onValue={set} onClear={() => set(0)} />
    </Labelled>
  );
}

/** The switches that bear on every tool. */
export function PrecisionBar(): VNode {
  return (
    <div class="tool-group">
      <CommandButton command="snapping" />
      <Flyout label="Snapping">
        <SnappingRule />
        <div>
          <hr />
          <CommandItem command="snapping-options" />
          <CommandItem command="digitizing-settings" />
        </div>
      </Flyout>
      <CommandButton command="topological" />
      <CommandButton command="avoid-overlap" />
      <CommandButton command="tracing" />
      <Flyout label="Tracing">
        <TraceOffset />
      </Flyout>
      <CommandButton command="cad" />
    </div>
  );
}
