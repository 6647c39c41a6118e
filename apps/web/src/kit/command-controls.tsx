import type { Command, CommandState } from '@metes/editor';
import { computed } from '@preact/signals';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { IconButton } from '../ui/button.tsx';
import { MenuItem } from '../ui/popover.tsx';
import { together } from '../ui/together.ts';
import { useWorkspace } from '../workspace/workspace.ts';
import { focusMap } from './focus-map.ts';
import { finishTyping, keyLabel } from './keyboard.ts';

function useCommand(commandOrId: Command | string): CommandState & { command: Command; run(): void } {
  const { commands } = useWorkspace().editor;
  const command = typeof commandOrId === 'string' ? commands.get(commandOrId) : commandOrId;
  const state = useMemo(() => computed(() => commands.state(command)), [commands, command]);
  return { ...state.value, command, run: together(finishTyping, () => commands.run(command)) };
}

export function CommandButton({ command: given, small }: { command: Command | string; small?: boolean }): VNode {
  const { command, blocked, active, run } = useCommand(given);
  const { icon, name, keys } = command;
  const click = ({ detail: clicks }: MouseEvent): void => {
    // If it kept the focus, the Space that pans or the Enter that finishes would press it again.
    if (clicks > 0 && !small) focusMap();
    run();
  };
  return (
    <IconButton
      {...{ icon, blocked, small }}
      label={name}
      shortcut={keyLabel(keys?.[0])}
      pressed={active}
      onClick={click}
    />
  );
}

export function CommandItem({ command: given }: { command: Command | string }): VNode | null {
  const { command, relevant, blocked, active, run } = useCommand(given);
  if (!relevant) return null;
  return (
    <MenuItem
      icon={command.icon}
      shortcut={keyLabel(command.keys?.[0])}
      checked={active}
      blocked={blocked}
      onClick={run}
    >
      {command.name}
    </MenuItem>
  );
}

/** For a slot: these commands as menu items. */
export function commandItems(...ids: string[]): (() => VNode)[] {
  return ids.map((id) => () => <CommandItem command={id} />);
}

export function commandButtons(...ids: string[]): (() => VNode)[] {
  return ids.map((id) => () => <CommandButton command={id} />);
}
