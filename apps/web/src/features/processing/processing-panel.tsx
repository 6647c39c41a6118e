import { counted } from '@metes/model';
import { PROCESSING_COMMANDS } from '@metes/tools';
import type { VNode } from 'preact';
import { Panel } from '../../kit/panel.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Empty, Note } from '../../ui/states.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';

export const PROCESSING_PANEL = 'in-place';

function Algorithms(): VNode {
  const { commands, project, selection } = useWorkspace().editor;
  const layer = project.activeLayer.value;
  const fitting = PROCESSING_COMMANDS.filter((command) => commands.state(command).relevant);
  if (!layer || fitting.length === 0) return <Empty icon="cog">Choose a layer with geometry.</Empty>;
  const count = selection.ids(layer.id).length;
  const { blocked } = commands.state(fitting[0]);
  return (
    <>
      <p class="soft">
        {count > 0 ? `Changes the ${counted(count, 'selected feature')}` : 'Changes all features'} of {layer.name}, as
        one unsaved edit.
      </p>
      <Note tone="info">{blocked}</Note>
      <ul class="algorithms">
        {fitting.map((command) => (
          <li key={command.id}>
            <button
              type="button"
              class="menu-item row"
              aria-disabled={blocked !== null}
              data-tip={command.about}
              onClick={(event) => event.detail < 2 && commands.run(command)}
            >
              <Icon name={command.icon} />
              {command.name}
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}

export function ProcessingPanel(): VNode {
  return (
    <Panel id={PROCESSING_PANEL} title="Edit features in-place">
      <Algorithms />
    </Panel>
  );
}
