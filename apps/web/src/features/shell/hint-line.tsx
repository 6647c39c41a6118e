import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { HeldKeys } from '../../kit/held-keys.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';

export function HintLine(): VNode {
  const { editor, loaders } = useWorkspace();
  const layer = editor.project.visibleLayers.value.find(({ id }) => id === editor.project.activeLayerId.value);
  const sketching = useComputed(() => editor.display.sketch.value !== null).value;
  const tooDense = layer && loaders.of(layer.id).tooDense.value && !sketching;
  const form = editor.commands.waitingFor.value;
  const hint = form
    ? `Finish "${form}", or press Esc to cancel it. Meanwhile you can move and zoom the map.`
    : editor.display.hint;
  return (
    <div class="hint-line row">
      <p class="grow" aria-live="polite">
        {tooDense ? `${layer.name} is shown as an overview. Zoom in to select, snap or edit its features.` : hint}
      </p>
      <HeldKeys />
    </div>
  );
}
