import './layers.css';
import type { Layer } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { putLayersAway } from '../../kit/columns.tsx';
import { CommandItem } from '../../kit/command-controls.tsx';
import { Filled } from '../../kit/slots.tsx';
import { Swatch } from '../../kit/swatch.tsx';
import { IconButton } from '../../ui/button.tsx';
import { Checkbox } from '../../ui/inputs.tsx';
import { Popover } from '../../ui/popover.tsx';
import { Section } from '../../ui/section.tsx';
import { Empty } from '../../ui/states.tsx';
import { notifyFailure } from '../../ui/toasts.tsx';
import { together } from '../../ui/together.ts';
import { moveLayer } from '../../workspace/layer-changes.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { BackgroundMenu } from './background-menu.tsx';
import { LayerFlags } from './layer-flags.tsx';
import { Legend } from './legend.tsx';

const DRAG_TYPE = 'application/x-metes-layer';

function LayerMenu(): VNode {
  return (
    <>
      <Filled slot="layerMenu" />
      <hr />
      {['layer-settings', 'move-layer-up', 'move-layer-down', 'remove-layer'].map((id) => (
        <CommandItem key={id} command={id} />
      ))}
    </>
  );
}

function LayerRow({ layer, index }: { layer: Layer; index: number }): VNode {
  const workspace = useWorkspace();
  const { project } = workspace.editor;
  const [target, setTarget] = useState(false);
  const active = project.activeLayerId.value === layer.id;
  const activate = (): void => {
    project.activeLayerId.value = layer.id;
  };
  const dragging = {
    draggable: !lacksRole(workspace, 'editor'),
    onDragStart: ({ dataTransfer }: DragEvent) => dataTransfer?.setData(DRAG_TYPE, layer.id),
    onDragLeave: () => setTarget(false),
    onDragOver(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes(DRAG_TYPE)) return;
      event.preventDefault();
      setTarget(true);
    },
    onDrop({ dataTransfer }: DragEvent): void {
      const moved = dataTransfer?.getData(DRAG_TYPE);
      setTarget(false);
      if (moved) moveLayer(workspace, moved, index).catch(notifyFailure);
    },
    onContextMenu(event: MouseEvent): void {
      const menu = (event.currentTarget as Element).querySelector<HTMLElement>('[popover]');
      event.preventDefault();
      activate();
      // Opened while the button is still down, its release would close the menu again.
      const open = (): void => void setTimeout(() => menu?.togglePopover(true));
      if (event.buttons === 0) open();
      else addEventListener('pointerup', open, { once: true });
    },
  };
  return (
    <li>
      <div class={`layer-row row ${active ? 'active' : ''} ${target ? 'drop-target' : ''}`} {...dragging}>
        {layer.crs ? (
          <Checkbox
            label={`Show ${layer.name}`}
            hideLabel
            checked={!project.hiddenLayerIds.value.has(layer.id)}
            onValue={(visible) => project.setVisible(layer.id, visible)}
          />
        ) : (
          <span class="no-checkbox" />
        )}
        <button
          type="button"
          class="layer-name row grow"
          aria-current={active}
          onClick={together(activate, putLayersAway)}
        >
          <Swatch layer={layer} />
          <span class="clip">{layer.name}</span>
        </button>
        <LayerFlags layer={layer} />
        <Popover
          label={layer.name}
          menu
          opener={(opens) => (
            <IconButton icon="ellipsis" label={`Options of ${layer.name}`} small onClick={activate} {...opens} />
          )}
        >
          {() => <LayerMenu />}
        </Popover>
      </div>
      {!project.hiddenLayerIds.value.has(layer.id) && <Legend layer={layer} />}
    </li>
  );
}

export function LayerPanel(): VNode {
  const layers = useWorkspace().editor.project.layers.value;
  const actions = (
    <>
      <BackgroundMenu />
      <Popover
        label="Add a layer"
        menu
        opener={(opens) => <IconButton icon="plus" label="Add a layer" small {...opens} />}
      >
        {() => <Filled slot="addMenu" />}
      </Popover>
    </>
  );
  return (
    <Section title="Layers" actions={actions}>
      {layers.length === 0 ? (
        <>
          <Empty icon="layers">This project has no layers yet.</Empty>
          <div role="menu" aria-label="Add a layer">
            <Filled slot="addMenu" />
          </div>
        </>
      ) : (
        <ul class="layer-list">
          {layers.map((layer, index) => (
            <LayerRow key={layer.id} layer={layer} index={index} />
          ))}
        </ul>
      )}
    </Section>
  );
}
