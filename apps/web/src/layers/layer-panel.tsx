import './layers.css';
import { counted, type Layer } from '@metes/model';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Filled } from '../shell/slots.tsx';
import { Legend } from '../styles/legend.tsx';
import { IconButton } from '../ui/button.tsx';
import { Icon } from '../ui/icon.tsx';
import { Checkbox } from '../ui/inputs.tsx';
import { Popover } from '../ui/popover.tsx';
import { Section } from '../ui/section.tsx';
import { Empty } from '../ui/states.tsx';
import { notifyFailure } from '../ui/toasts.tsx';
import { lacksRole } from '../workspace/rights.ts';
import { useWorkspace } from '../workspace/workspace.ts';
import { BackgroundMenu } from './background-menu.tsx';
import { moveLayer } from './layer-changes.ts';
import { Swatch } from './swatch.tsx';

const TOO_DENSE = 'Shown as an overview. Zoom in to select, snap or edit.';
const DRAG_TYPE = 'application/x-metes-layer';

function Flag({ icon, tip, editing }: { icon: string; tip: string; editing?: boolean }): VNode {
  return (
    <span class={`layer-flag ${editing ? 'editing' : ''}`} role="img" aria-label={tip} data-tip={tip}>
      {icon === 'loader' ? <span class="spinner" /> : <Icon name={icon} size={14} />}
    </span>
  );
}

function LayerFlags({ layer }: { layer: Layer }): VNode {
  const { editor, loaders } = useWorkspace();
  const loader = editor.project.hiddenLayerIds.value.has(layer.id) ? null : loaders.of(layer.id);
  const [state, tooDense] = [loader?.state.value ?? 'ready', loader?.tooDense.value];
  const unsaved = useComputed(() => editor.features.session().drafts(layer.id).length).value;
  return (
    <>
      {state === 'loading' && <Flag icon="loader" tip="Loading" />}
      {state === 'ready' && tooDense && <Flag icon="zoom-in" tip={TOO_DENSE} />}
      {typeof state === 'object' && <Flag icon="triangle-alert" tip={state.problem} />}
      {unsaved > 0 && (
        <span class="badge warning" data-tip={`${counted(unsaved, 'feature')} with unsaved changes`}>
          {unsaved.toLocaleString('en')}
        </span>
      )}
      {layer.transactionGroup && <Flag icon="link-2" tip={`Saved with the group "${layer.transactionGroup}"`} />}
      {layer.readOnly && (
        <Flag icon="lock" tip={layer.readOnlyReason ? `Read-only. ${layer.readOnlyReason}` : 'Read-only'} />
      )}
      {editor.project.isEditing(layer.id) && <Flag icon="pencil" tip="Being edited" editing />}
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
        <button type="button" class="layer-name row grow" aria-current={active} onClick={activate}>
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
          {() => <Filled slot="layerMenu" />}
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
