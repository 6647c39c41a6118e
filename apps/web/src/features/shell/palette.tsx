import './palette.css';
import type { Command, Editor } from '@metes/editor';
import { useComputed, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { focusMap } from '../../kit/focus-map.ts';
import { keyLabel } from '../../kit/keyboard.ts';
import { type Close, Modal, openDialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import { rankCommands } from './rank-commands.ts';

export const PALETTE_COMMAND = 'palette';

function Palette({ editor: { commands }, close }: { editor: Editor; close: Close<Command> }): VNode {
  const query = useSignal('');
  const index = useSignal(0);
  const rows = useComputed(() => {
    const others = commands.all.value.filter(({ id }) => id !== PALETTE_COMMAND);
    return rankCommands(
      others.map((command) => ({
        command,
        name: command.name,
        keywords: command.keywords,
        ...commands.state(command),
      })),
      query.value,
    );
  });
  useLayoutEffect(() => document.getElementById(`palette-${index.value}`)?.scrollIntoView({ block: 'nearest' }));

  const press = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const count = rows.value.length;
    if (count === 0 || (!step && event.key !== 'Enter')) return;
    event.preventDefault();
    if (step) index.value = (index.value + step + count) % count;
    else close(rows.value[Math.min(index.value, count - 1)].command);
  };
  return (
    <Modal class="palette card" aria-label="Commands" light onCancel={() => close(null)}>
      <div class="palette-search row">
        <Icon name="search" />
        <input
          class="grow"
          type="text"
          role="combobox"
          aria-label="Find a command"
          aria-expanded="true"
          aria-controls="palette-rows"
          aria-activedescendant={rows.value.length > 0 ? `palette-${index.value}` : undefined}
          placeholder="Find a command by its name"
          autocomplete="off"
          onInput={({ currentTarget }) => {
            query.value = currentTarget.value;
            index.value = 0;
          }}
          onKeyDown={press}
        />
      </div>
      <div id="palette-rows" role="listbox" aria-label="Commands" tabIndex={0} onKeyDown={press}>
        {rows.value.map(({ command, relevant, blocked, active }, at) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents: the keys act in the search box
          <div
            key={command.id}
            id={`palette-${at}`}
            class={`palette-row row ${blocked ? 'soft' : ''}`}
            role="option"
            tabIndex={-1}
            aria-description={blocked ?? undefined}
            aria-selected={at === index.value}
            onClick={() => close(command)}
          >
            <Icon name={command.icon} />
            <span>{command.name}</span>
            <small class="grow clip soft" aria-hidden="true">
              {relevant ? blocked : 'Not for this layer'}
            </small>
            {active && (
              <span class="badge info" aria-hidden="true">
                On
              </span>
            )}
            {command.keys && (
              <span aria-hidden="true">
                <kbd>{keyLabel(command.keys[0])}</kbd>
              </span>
            )}
          </div>
        ))}
      </div>
      {rows.value.length === 0 && <p class="empty">No command has that name.</p>}
    </Modal>
  );
}

export async function openPalette(editor: Editor): Promise<void> {
  const command = await openDialog<Command>((close) => <Palette editor={editor} close={close} />);
  if (!command) return;
  // Or Enter, which finishes a sketch, would press the button that opened the palette.
  focusMap();
  editor.commands.run(command);
}
