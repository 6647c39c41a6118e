import { type Signal, signal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { IconButton } from '../ui/button.tsx';
import { Icon } from '../ui/icon.tsx';
import { mediaSignal } from '../ui/media.ts';
import { remembered } from '../ui/remembered.ts';
import { useWorkspace, type Workspace } from '../workspace/workspace.ts';
import { Swatch } from './swatch.tsx';

/** Where shell-narrow.css floats the columns over the map. */
export const isNarrow = mediaSignal('(width < 1100px)');

const COLUMNS = {
  left: {
    name: 'layers',
    label: 'Left column',
    icon: 'panel-left',
    docked: remembered('left-column', true),
    floating: signal(false),
  },
  right: {
    name: 'inspector',
    label: 'Right column',
    icon: 'panel-right',
    docked: remembered('right-column', true),
    floating: signal(true),
  },
};

type Side = keyof typeof COLUMNS;

function shownOf(side: Side): Signal<boolean> {
  return isNarrow.value ? COLUMNS[side].floating : COLUMNS[side].docked;
}

function toggle(side: Side): void {
  shownOf(side).value = !shownOf(side).value;
}

export function showInspector(): void {
  shownOf('right').value = true;
}

/** Only where they float over the map. */
export function putLayersAway(): void {
  COLUMNS.left.floating.value = false;
}

/** A panel that opens brings its column out. Returns a function that stops it. */
export function revealPanels({ panels }: Workspace): () => void {
  let openCount = 0;
  return panels.subscribe(({ size }) => {
    if (size > openCount) showInspector();
    openCount = size;
  });
}

export function Column({ side, children }: { side: Side; children: ComponentChildren }): VNode {
  return (
    <aside class={`column ${side}`} aria-label={COLUMNS[side].label} hidden={!shownOf(side).value}>
      {children}
    </aside>
  );
}

export function ColumnSwitch({ side }: { side: Side }): VNode {
  const { name, icon } = COLUMNS[side];
  const label = `${shownOf(side).value ? 'Hide' : 'Show'} the ${name}`;
  return <IconButton icon={icon} label={label} small onClick={() => toggle(side)} />;
}

/** In a narrow window it names the active layer and opens the list of them. */
export function LayerChip(): VNode | null {
  const { project } = useWorkspace().editor;
  const layer = project.activeLayer.value;
  const { floating } = COLUMNS.left;
  const count = project.layers.value.length;
  useEffect(() => {
    floating.value = count === 0;
  }, [count]);
  if (!isNarrow.value) return null;
  return (
    <button
      type="button"
      class="layer-chip card row"
      aria-label={`Layers: ${layer?.name ?? 'none yet'}`}
      aria-expanded={floating.value}
      onClick={() => toggle('left')}
    >
      {layer ? <Swatch layer={layer} /> : <Icon name="layers" />}
      <span class="clip">{layer?.name ?? 'Layers'}</span>
      <Icon name={floating.value ? 'chevron-down' : 'chevron-up'} size={14} />
    </button>
  );
}
