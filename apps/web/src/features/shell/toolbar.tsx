import { type Command, TOOLBAR_GROUPS } from '@metes/editor';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { CommandButton, CommandItem } from '../../kit/command-controls.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Popover } from '../../ui/popover.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';

type Group = (typeof TOOLBAR_GROUPS)[number];

function ToolGroup({ group }: { group: Group }): VNode | null {
  const { commands } = useWorkspace().editor;
  const last = useRef<Command | undefined>(undefined);
  const all = commands.all.value.filter((command) => command.group === group.id);
  const relevant = all.filter((command) => commands.state(command).relevant);
  if (all.length === 0) return null;
  // The button in front is the active tool, or else the one used last.
  const front =
    relevant.find((command) => commands.state(command).active) ??
    relevant.find((command) => command === last.current) ??
    relevant[0] ??
    all[0];
  last.current = front;
  if (group.layout === 'row') {
    return (
      <div class="tool-group">
        {relevant.map((command) => (
          <CommandButton key={command.id} command={command} />
        ))}
      </div>
    );
  }
  return (
    <div class="tool-group">
      <CommandButton command={front} />
      <Popover
        label={group.name}
        menu
        opener={(opens) => (
          <button
            type="button"
            class="flyout-button"
            aria-label={`More: ${group.name}`}
            data-tip={group.name}
            {...opens}
          >
            <Icon name="chevron-down" size={12} />
          </button>
        )}
      >
        {() =>
          relevant.length > 0 ? (
            relevant.map((command) => <CommandItem key={command.id} command={command} />)
          ) : (
            <p class="empty">None of these tools applies to this layer.</p>
          )
        }
      </Popover>
    </div>
  );
}

export function ToolGroups(): VNode[] {
  return TOOLBAR_GROUPS.map((group) => <ToolGroup key={group.id} group={group} />);
}
